//! The one error type.

use crate::text::Text;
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
    pub attribute: String,
    pub row: Option<u32>,
}

impl Error {
    #[cold]
    #[inline(never)]
    pub fn new(message: Text, code: ErrorCode) -> Self {
        Self(Box::new(Details { code, message: message.finish(), attribute: String::new(), row: None }))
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

#[macro_export]
macro_rules! error {
    ($code:ident, $($message:expr),+ $(,)?) => {
        error!(@ $crate::error::ErrorCode::$code, $($message),+)
    };
    (@ $code:expr, $($message:expr),+ $(,)?) => {
        $crate::error::Error::new($crate::filled!($($message),+), $code)
    };
}

#[macro_export]
macro_rules! bail {
    ($($details:tt)*) => {
        return Err(error!($($details)*).into())
    };
}
