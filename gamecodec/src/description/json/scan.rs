//! The syntax of JSON, as in RFC 8259.
//!
//! It is not left to serde_json, whose `PartialEq` impls for integers would break type inference in each program that
//! depends on this crate, as soon as any crate turns the feature on.

use alloc::{string::String, vec::Vec};

/// A position in a text. A method that returns `None` leaves it near the fault.
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub(super) at: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    #[inline]
    fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) -> usize {
        let count = self.text.as_bytes()[self.at..].iter().take_while(|&&byte| is_skipped(byte)).count();
        self.at += count;
        count
    }

    #[inline]
    fn next_of(&mut self, any: &[u8]) -> Option<u8> {
        let byte = *self.text.as_bytes().get(self.at).filter(|byte| any.contains(byte))?;
        self.at += 1;
        Some(byte)
    }

    /// Skips any space, and returns whether that ends the text.
    #[inline]
    pub(super) fn is_at_end(&mut self) -> bool {
        self.skip(|byte| matches!(byte, b' ' | b'\n' | b'\r' | b'\t'));
        self.at == self.text.len()
    }

    /// Takes one of these signs, after any space.
    #[inline]
    pub(super) fn sign(&mut self, any: &[u8]) -> Option<u8> {
        self.is_at_end();
        self.next_of(any)
    }

    /// Takes a value, however deep, with no recursion.
    pub(super) fn value(&mut self) -> Option<&'a str> {
        self.is_at_end();
        let (start, mut closers) = (self.at, Vec::new());
        loop {
            if closers.last() == Some(&b'}') {
                self.sign(b"\"").and_then(|_| self.string()).and_then(|()| self.sign(b":"))?;
            }
            match self.sign(b"[{\"") {
                Some(b'"') => self.string()?,
                Some(opener) => {
                    let closer = if opener == b'[' { b']' } else { b'}' };
                    if self.sign(&[closer]).is_none() {
                        closers.push(closer);
                        continue;
                    }
                }
                None => self.scalar()?,
            }
            while closers.last().is_some_and(|&closer| self.sign(&[closer]).is_some()) {
                closers.pop();
            }
            if closers.is_empty() {
                return Some(&self.text[start..self.at]);
            }
            self.sign(b",")?;
        }
    }

    /// The rest of a string, after its first quote.
    fn string(&mut self) -> Option<()> {
        loop {
            self.skip(|byte| byte >= b' ' && byte != b'"' && byte != b'\\');
            if self.next_of(b"\"\\")? == b'"' {
                return Some(());
            }
            self.escape()?;
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Option<char> {
        const LETTERS: &[u8] = b"\"\\/bfnrt";
        if let Some(letter) = self.next_of(LETTERS) {
            return LETTERS.iter().position(|&own| own == letter).map(|at| b"\"\\/\x08\x0c\n\r\t"[at].into());
        }
        let first = self.code_unit()?;
        char::from_u32(first.into()).or_else(|| {
            let second = self.next_of(b"\\").and_then(|_| self.code_unit())?;
            char::decode_utf16([first, second]).next()?.ok()
        })
    }

    fn code_unit(&mut self) -> Option<u16> {
        self.next_of(b"u")?;
        let digits = self.text.get(self.at..self.at + 4).filter(|digits| !digits.starts_with('+'))?;
        u16::from_str_radix(digits, 16).ok().inspect(|_| self.at += 4)
    }

    fn scalar(&mut self) -> Option<()> {
        if let Some(word) =
            ["true", "false", "null"].iter().find(|&&word| self.text[self.at..].starts_with(word))
        {
            self.at += word.len();
            return Some(());
        }
        self.next_of(b"-");
        self.next_of(b"0").map(drop).or_else(|| self.digits())?;
        if self.next_of(b".").is_some() {
            self.digits()?;
        }
        if self.next_of(b"eE").is_some() {
            self.next_of(b"+-");
            self.digits()?;
        }
        Some(())
    }

    fn digits(&mut self) -> Option<()> {
        (self.skip(|byte| byte.is_ascii_digit()) > 0).then_some(())
    }

    /// The string that the text spells, if it is what stands between the quotes of one.
    pub(super) fn unescaped(mut self) -> Option<String> {
        let mut text = String::with_capacity(self.text.len());
        loop {
            let start = self.at;
            self.skip(|byte| byte != b'\\');
            text.push_str(&self.text[start..self.at]);
            if self.next_of(b"\\").is_none() {
                return Some(text);
            }
            text.push(self.escape()?);
        }
    }
}
