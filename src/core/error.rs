//! The one error type, and a message builder that spells numbers as JavaScript does.

use serde::Serialize;

pub type Result<T = ()> = std::result::Result<T, Error>;

/// The kinds of failure that the WASM finds.
#[derive(Clone, Copy, PartialEq, Debug, Serialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum ErrorCode {
    BadLayout,
    BadData,
    OutOfRange,
    BadAccessor,
    BadBinding,
    BadContext,
    BadProgram,
    UnknownAttribute,
    MissingAttribute,
    TypeMismatch,
    DrawOutOfRange,
    DataLost,
    Deleted,
    Limit,
}

/// Boxed, so that a `Result` fits in registers.
#[derive(Clone, Debug)]
pub struct Error(pub Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub code: ErrorCode,
    pub message: String,
    /// The template after the `%` that is filled next.
    rest: &'static str,
    pub attribute: String,
    pub row: Option<u32>,
}

impl Error {
    #[cold]
    #[inline(never)]
    pub fn new(code: ErrorCode, template: &'static str) -> Self {
        let (message, attribute) = (String::new(), String::new());
        Self(Box::new(Details { code, message, rest: template, attribute, row: None })).then("")
    }

    /// Adds `text`, and the template as far as its next `%`.
    #[inline(never)]
    fn then(mut self, text: &str) -> Self {
        let rest = self.0.rest;
        let end = rest.bytes().position(|byte| byte == b'%').unwrap_or(rest.len());
        self.0.message.push_str(text);
        self.0.message.push_str(rest.get(..end).unwrap_or_default());
        self.0.rest = rest.get(end + 1..).unwrap_or_default();
        self
    }

    #[cold]
    #[inline(never)]
    pub fn at(mut self, attribute: &str) -> Self {
        self.0.attribute = attribute.into();
        self
    }

    pub fn in_row(mut self, row: usize) -> Self {
        self.0.row = Some(self.0.row.unwrap_or(0) + row as u32);
        self
    }

    pub fn with_code(mut self, code: ErrorCode) -> Self {
        self.0.code = code;
        self
    }

    #[inline(never)]
    pub fn into_message(self) -> String {
        self.0.message
    }

    pub fn code(&self) -> ErrorCode {
        self.0.code
    }
}

/// What can take the place of a `%` in a message.
pub trait Blank {
    fn fill(self, error: Error) -> Error;
}

impl Blank for &str {
    #[inline(always)]
    fn fill(self, error: Error) -> Error {
        error.then(self)
    }
}

impl Blank for &String {
    #[inline(never)]
    fn fill(self, error: Error) -> Error {
        error.then(self)
    }
}

impl Blank for f64 {
    #[inline(never)]
    fn fill(self, error: Error) -> Error {
        error.then(&number_text(self))
    }
}

impl Blank for u32 {
    #[inline(never)]
    fn fill(self, error: Error) -> Error {
        f64::from(self).fill(error)
    }
}

impl Blank for usize {
    #[inline(always)]
    fn fill(self, error: Error) -> Error {
        (self as u32).fill(error)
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
macro_rules! error {
    ($code:ident, $($message:expr),+ $(,)?) => {
        error!(@ $crate::error::ErrorCode::$code, $($message),+)
    };
    (@ $code:expr, $template:expr $(, $blank:expr)* $(,)?) => {{
        let error = $crate::error::Error::new($code, $template);
        $(let error = $crate::error::Blank::fill($blank, error);)*
        error
    }};
}

#[macro_export]
macro_rules! text {
    ($($message:tt)*) => {
        error!(BadData, $($message)*).into_message()
    };
}

#[macro_export]
macro_rules! bail {
    ($($details:tt)*) => {
        return Err(error!($($details)*).into())
    };
}
