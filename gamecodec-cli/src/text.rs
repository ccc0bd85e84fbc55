//! A text as people save it, decoded a piece at a time.

use std::io::{self, Read};

use anyhow::{Result, bail, ensure};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::input::Input;

const PIECE: usize = 64 << 10;

/// A position in a text in UTF-8 or UTF-16, with or without a byte-order mark. Only what lies ahead is kept.
pub struct Text<'a> {
    input: &'a Input,
    decoder: Decoder,
    state: State,
    piece: Vec<u8>,
    decoded: String,
    at: usize,
    /// Both count from 1.
    pub line: u64,
    pub column: u64,
    is_after_return: bool,
}

#[derive(PartialEq)]
enum State {
    Open,
    Ended,
    Malformed,
}

impl<'a> Text<'a> {
    pub fn new(input: &'a Input) -> Result<Self> {
        ensure!(!input.has_magic, "this is a gamecodec file, not text; `gamecodec dump` reads it");
        let mut start = Vec::new();
        input.take(4).read_to_end(&mut start)?;
        let unmarked = match start[..] {
            [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] | [_, 0, 0, 0] | [0, 0, 0, _] => {
                bail!("the text is in UTF-32; save it as UTF-8")
            }
            [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4] => {
                bail!("this is an archive or a workbook; give JSON or CSV")
            }
            [_, 0, ..] => UTF_16LE,
            [0, ..] => UTF_16BE,
            _ => UTF_8,
        };
        let decoder =
            Encoding::for_bom(&start).map_or(unmarked, |(marked, _)| marked).new_decoder_with_bom_removal();
        let (state, piece, decoded) = (State::Open, vec![0; PIECE], String::new());
        let mut text =
            Self { input, decoder, state, piece, decoded, at: 0, line: 1, column: 1, is_after_return: false };
        text.piece[..start.len()].copy_from_slice(&start);
        text.decode(start.len());
        Ok(text)
    }

    /// What has been decoded past the position.
    pub fn rest(&self) -> &str {
        &self.decoded[self.at..]
    }

    /// The byte so far past the position, or `None` after the end.
    #[inline]
    pub fn byte(&mut self, offset: usize) -> Result<Option<u8>> {
        while self.at + offset >= self.decoded.len() {
            if !self.read_more()? {
                return Ok(None);
            }
        }
        Ok(Some(self.decoded.as_bytes()[self.at + offset]))
    }

    /// Moves past `count` bytes of [`rest`](Self::rest).
    pub fn advance(&mut self, count: usize) {
        for &byte in &self.decoded.as_bytes()[self.at..self.at + count] {
            if matches!(byte, b'\r' | b'\n') {
                self.line += u64::from(byte == b'\r' || !self.is_after_return);
                self.column = 1;
            } else {
                self.column += u64::from(byte & 0xC0 != 0x80);
            }
            self.is_after_return = byte == b'\r';
        }
        self.at += count;
    }

    #[cold]
    fn read_more(&mut self) -> Result<bool> {
        match self.state {
            State::Open => {}
            State::Ended => return Ok(false),
            State::Malformed => {
                self.advance(self.rest().len());
                let (line, name) = (self.line, self.decoder.encoding().name());
                bail!("line {line}: the text is not valid {name}; save it as UTF-8")
            }
        }
        self.decoded.drain(..std::mem::take(&mut self.at));
        match self.input.read(&mut self.piece) {
            Ok(count) => self.decode(count),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
        Ok(true)
    }

    /// Decodes the first `count` bytes of the piece. None at all mark the end.
    fn decode(&mut self, count: usize) {
        // The decoder touches all of a string's spare room, so it gets one of its own.
        let room = self.decoder.max_utf8_buffer_length_without_replacement(count).expect("a piece is small");
        let mut more = String::with_capacity(room);
        let (outcome, _) =
            self.decoder.decode_to_string_without_replacement(&self.piece[..count], &mut more, count == 0);
        self.decoded.push_str(&more);
        if outcome != DecoderResult::InputEmpty {
            self.state = State::Malformed;
        } else if count == 0 {
            self.state = State::Ended;
        }
    }
}

/// What may stand between records: space, the marks of files that were joined, and what pads or ends a file.
pub fn is_filler(char: char) -> bool {
    char.is_whitespace() || matches!(char, '\u{feff}' | '\0' | '\x1a' | '\x1e')
}

/// The same text with `\n` for every line end.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Escapes the control characters, with which a file could command a terminal.
pub fn printable(text: &str) -> String {
    let spell =
        |char: char| if char.is_control() { char.escape_default().to_string() } else { char.to_string() };
    text.chars().map(spell).collect()
}

/// A string as JSON and TypeScript write it.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
