//! A file as lines or as bytes, through a buffer of its own.

use crate::Result;
use crate::words::Words;
use std::io::Read;

const BUFFER_BYTES: usize = 1 << 18;

pub struct Input<'a> {
    source: Box<dyn Read + 'a>,
    /// Of the bytes that are still in `source`.
    unbuffered: usize,
    buffer: Vec<u8>,
    at: usize,
    line_number: usize,
    /// What ended the last line. It is empty where the file ends within a line.
    line_end: &'static [u8],
    /// Whether a line feed after a carriage return is data, and no part of the line's end.
    has_bare_returns: bool,
}

impl<'a> Input<'a> {
    pub fn new(source: impl Read + 'a, length: usize) -> Self {
        Self {
            source: Box::new(source),
            unbuffered: length,
            buffer: Vec::new(),
            at: 0,
            line_number: 0,
            line_end: b"\n",
            has_bare_returns: false,
        }
    }

    pub fn bytes_left(&self) -> usize {
        self.unbuffered + self.buffer.len() - self.at
    }

    /// Whether the rest could be records of `length` bytes, and is not the padding of one repeated byte.
    pub fn has_record_left(&mut self, length: usize) -> bool {
        let next = self.peek(length);
        next.len() == length && (length == 1 || next.iter().any(|byte| *byte != next[0]))
    }

    #[cold]
    fn fill(&mut self, wanted: usize) {
        self.buffer.drain(..std::mem::take(&mut self.at));
        let (kept, more) = (self.buffer.len(), wanted.max(BUFFER_BYTES).min(self.unbuffered));
        self.buffer.resize(kept + more, 0);
        self.source.read_exact(&mut self.buffer[kept..]).expect("the source has its stated length");
        self.unbuffered -= more;
    }

    /// The next `length` bytes, or all that are left.
    #[inline]
    pub fn peek(&mut self, length: usize) -> &[u8] {
        if self.buffer.len() - self.at < length && self.unbuffered > 0 {
            self.fill(length);
        }
        let rest = &self.buffer[self.at..];
        &rest[..length.min(rest.len())]
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> Option<&[u8]> {
        if self.peek(length).len() < length {
            return None;
        }
        self.at += length;
        Some(&self.buffer[self.at - length..self.at])
    }

    /// The next line, without its end, be that of Unix, Windows or the old Mac.
    pub fn line(&mut self) -> Result<Option<&[u8]>> {
        let mut window = 256;
        let length = loop {
            let ahead = self.peek(window);
            match ahead.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0)) {
                Some(length) => break length,
                None if ahead.is_empty() => return Ok(None),
                None if ahead.len() < window => break ahead.len(),
                None => window *= 2,
            }
        };
        let may_pair = !self.has_bare_returns;
        self.line_end = match self.peek(length + 3)[length..] {
            [] => b"",
            [0, ..] => return Err("it is not text, or is UTF-16 without its byte-order mark.".into()),
            [b'\r', b'\n', ..] if may_pair => b"\r\n",
            [b'\r', b'\r', b'\n'] if may_pair => b"\r\r\n",
            [b'\r', ..] => b"\r",
            _ => b"\n",
        };
        let line = &self.buffer[self.at..self.at + length];
        self.at += length + self.line_end.len();
        self.line_number += 1;
        // Files joined with `cat` have a byte-order mark at each seam.
        Ok(Some(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line)))
    }

    /// Gives `read` the next line that is not blank, and puts the line's number before its error.
    #[inline]
    pub fn read_line<T>(&mut self, read: impl FnOnce(&mut Words) -> Result<T>) -> Result<Option<T>> {
        while let Some(line) = self.line()? {
            let mut words = Words::new(line);
            if !words.is_done() {
                return read(&mut words).map(Some).map_err(|cause| self.fault(&cause));
            }
        }
        Ok(None)
    }

    /// For a header before binary data, whose first byte may be that of a line feed.
    pub fn keep_line_end(&mut self) {
        self.has_bare_returns = self.line_end == b"\r";
    }

    pub fn line_number(&self) -> usize {
        self.line_number
    }

    /// The message for a fault in the last line.
    pub fn fault(&self, cause: &str) -> String {
        let question = if self.line_end.is_empty() { " Is the file cut off?" } else { "" };
        format!("line {}: {cause}.{question}", self.line_number)
    }
}
