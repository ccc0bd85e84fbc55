//! The text of terms, and the tokens that every text format shares.

mod encoding;
mod lexer;
mod parse;
mod print;

pub(super) use self::encoding::decode_declared;
pub use self::encoding::decode_text;
pub(super) use self::lexer::{Dialect, Lexer, Name, Token};
pub(super) use self::parse::parse_term;
