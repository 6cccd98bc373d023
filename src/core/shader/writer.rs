//! Writes shader text from named parts.

/// `shader!("highp ${kind} ${name};", kind = &kind, name = "q")`. The parts come in the order of the template.
macro_rules! shader {
    ($template:literal, $($name:ident = $part:expr),+ $(,)?) => {{
        const { assert!($crate::shader::writer::has_parts($template, &[$(stringify!($name)),+])) };
        text!($template, $($part),+)
    }};
}

pub(crate) use shader;

/// Whether the template's parts have these names. The compiler runs it, so that a part cannot land in another's place.
pub const fn has_parts(template: &str, names: &[&str]) -> bool {
    let (mut text, mut names) = (template.as_bytes(), names);
    loop {
        match (text, names) {
            ([], _) => return names.is_empty(),
            ([b'$', b'{', rest @ ..], [name, later @ ..]) => match after_name(rest, name.as_bytes()) {
                Some(after) => (text, names) = (after, later),
                None => return false,
            },
            ([b'$' | b'%', ..], _) => return false,
            ([_, rest @ ..], _) => text = rest,
        }
    }
}

/// What follows the name and its closing brace, if the text starts with those.
const fn after_name<'a>(text: &'a [u8], name: &[u8]) -> Option<&'a [u8]> {
    match (text, name) {
        ([b'}', after @ ..], []) => Some(after),
        ([first, text @ ..], [wanted, name @ ..]) if *first == *wanted => after_name(text, name),
        _ => None,
    }
}

#[test]
fn parts_must_have_the_names_of_the_template_in_its_order() {
    assert!(has_parts("${kind} f() {${body} }", &["kind", "body"]));
    for names in [&["body", "kind"][..], &["kind"], &["kin", "body"], &["kind", "body", "more"]] {
        assert!(!has_parts("${kind} f() {${body} }", names));
    }
}
