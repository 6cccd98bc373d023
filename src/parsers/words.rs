//! The words, numbers and names of one line of text.

use crate::Result;

/// Numbers are ASCII, so a code page can only misspell a name.
pub fn text_of(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

/// The start of a word, for a message.
pub fn quoted(word: &[u8]) -> String {
    format!("\"{:.40}\"", text_of(word))
}

/// With control characters, such as the Ctrl-Z that ends a DOS file, and the bytes of a no-break space.
fn is_space(byte: u8) -> bool {
    byte <= b' ' || byte == 0xc2 || byte == 0xa0
}

/// How the C libraries of Windows print what is not finite: `1.#QNAN`, `-1.#IND00`, `1.#INF` and `-nan(ind)`.
fn not_finite(word: &[u8]) -> Option<f64> {
    let word = text_of(word).to_ascii_lowercase();
    let has = |mark| word.trim_start_matches(['-', '+']).starts_with(mark);
    if has("1.#inf") {
        return Some(if word.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY });
    }
    ["1.#qnan", "1.#snan", "1.#ind", "nan("].into_iter().any(has).then_some(f64::NAN)
}

#[derive(Clone)]
pub struct Words<'a> {
    rest: &'a [u8],
}

impl<'a> Words<'a> {
    pub fn new(line: &'a [u8]) -> Self {
        Self { rest: line }
    }

    /// Whether only spaces and a comment are left.
    #[inline]
    pub fn is_done(&mut self) -> bool {
        loop {
            self.rest = match self.rest {
                [first, rest @ ..] if is_space(*first) => rest,
                rest => return matches!(rest, [] | [b'#', ..]),
            };
        }
    }

    #[inline]
    pub fn word(&mut self) -> Option<&'a [u8]> {
        if self.is_done() {
            return None;
        }
        let length = self.rest.iter().position(|byte| is_space(*byte) || *byte == b'#');
        let word;
        (word, self.rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        Some(word)
    }

    #[inline]
    pub fn number(&mut self) -> Result<Option<f64>> {
        if self.is_done() {
            return Ok(None);
        }
        match fast_float2::parse_partial(self.rest) {
            Ok((number, length)) if self.rest.get(length).is_none_or(|next| is_space(*next)) => {
                self.rest = &self.rest[length..];
                Ok(Some(number))
            }
            _ => self.odd_number().map(Some),
        }
    }

    /// One that is not finite, or that a comment follows without a space.
    #[cold]
    fn odd_number(&mut self) -> Result<f64> {
        let whole = self.rest.split(|byte| is_space(*byte)).next().unwrap_or_default();
        if let Some(number) = not_finite(whole) {
            self.rest = &self.rest[whole.len()..];
            return Ok(number);
        }
        fast_float2::parse(self.word().unwrap_or_default())
            .map_err(|_| format!("{} is not a number", quoted(whole)))
    }

    /// Reads numbers until `to` is full or the line ends, and gives their count.
    #[inline]
    pub fn numbers(&mut self, to: &mut [f64]) -> Result<usize> {
        for (count, place) in to.iter_mut().enumerate() {
            let Some(number) = self.number()? else { return Ok(count) };
            *place = number;
        }
        Ok(to.len())
    }

    /// Takes the rest of the line as it stands, since a name may have spaces and `#`.
    pub fn name(&mut self) -> String {
        text_of(std::mem::take(&mut self.rest))
            .trim_matches(|item: char| item.is_whitespace() || item.is_control())
            .into()
    }
}
