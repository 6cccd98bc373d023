//! Fills the blanks of a template, in a fraction of the code that `format!` takes. Numbers are spelled as in JavaScript.

/// A template that is being filled. Boxed, so that it travels in a register.
pub struct Text(Box<Draft>);

struct Draft {
    filled: String,
    /// The template after the blank that is filled next.
    rest: &'static str,
}

impl Text {
    #[inline(never)]
    pub fn new(template: &'static str) -> Self {
        Self(Box::new(Draft { filled: String::new(), rest: template })).then("")
    }

    /// Adds `part`, and the template as far as its next blank. That is a `%`, or a `${name}`.
    #[inline(never)]
    fn then(mut self, part: &str) -> Self {
        let rest = self.0.rest;
        let blank = rest.bytes().position(|byte| matches!(byte, b'%' | b'$')).unwrap_or(rest.len());
        let length = rest.bytes().skip(blank).position(|byte| matches!(byte, b'%' | b'}')).unwrap_or(0) + 1;
        self.0.filled.push_str(part);
        self.0.filled.push_str(rest.get(..blank).unwrap_or_default());
        self.0.rest = rest.get(blank + length..).unwrap_or_default();
        self
    }

    #[inline(never)]
    pub fn finish(self) -> String {
        self.0.filled
    }
}

/// What can take the place of a blank.
pub trait Blank {
    fn fill(self, text: Text) -> Text;
}

impl Blank for &str {
    #[inline(always)]
    fn fill(self, text: Text) -> Text {
        text.then(self)
    }
}

impl Blank for &String {
    #[inline(never)]
    fn fill(self, text: Text) -> Text {
        text.then(self)
    }
}

impl Blank for f64 {
    #[inline(never)]
    fn fill(self, text: Text) -> Text {
        text.then(&number_text(self))
    }
}

impl Blank for u32 {
    #[inline(never)]
    fn fill(self, text: Text) -> Text {
        f64::from(self).fill(text)
    }
}

impl Blank for usize {
    #[inline(always)]
    fn fill(self, text: Text) -> Text {
        (self as u32).fill(text)
    }
}

/// Set by the host. Rust's own way to spell a float is large, and JavaScript has one.
pub static SPELL_NUMBER: std::sync::OnceLock<fn(f64) -> String> = std::sync::OnceLock::new();

pub fn number_text(number: f64) -> String {
    if cfg!(all(target_arch = "wasm32", not(test))) {
        SPELL_NUMBER.get().map(|spell| spell(number)).unwrap_or_default()
    } else {
        number.to_string()
    }
}

#[macro_export]
macro_rules! filled {
    ($template:expr $(, $blank:expr)* $(,)?) => {{
        let text = $crate::text::Text::new($template);
        $(let text = $crate::text::Blank::fill($blank, text);)*
        text
    }};
}

#[macro_export]
macro_rules! text {
    ($($template_and_blanks:tt)*) => {
        $crate::filled!($($template_and_blanks)*).finish()
    };
}
