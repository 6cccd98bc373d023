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
            ([b'$', b'{', rest @ ..], [name, later @ ..]) => {
                let Some((stated, [b'}', after @ ..])) = rest.split_at_checked(name.len()) else {
                    return false;
                };
                if !stated.eq_ignore_ascii_case(name.as_bytes()) {
                    return false;
                }
                (text, names) = (after, later);
            }
            ([b'$' | b'%', ..], _) => return false,
            ([_, rest @ ..], _) => text = rest,
        }
    }
}
