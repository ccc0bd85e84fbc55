//! When codewords that follow each other can be told apart, after *When Lists Become Bits*.
//!
//! A [`CodeTable`] holds a code that you wrote down or took from a standard. It tells whether the code is
//! ambiguous, and becomes a game if it is prefix-free. A [`KraftSum`] tells how much of the room for
//! codewords a code uses, and [`PrefixCode::from_lengths`] makes a code of any lengths that fit in that room.
//! [`Codec::to_concat`](crate::Codec::to_concat) joins the codes of any game.
//!
//! ```
//! use gamecodec::prefix::CodeTable;
//!
//! let table = CodeTable::new([('A', "0"), ('B', "01"), ('C', "10"), ('D', "010")])?;
//! assert_eq!(
//!     table.check().to_string(),
//!     "the code is ambiguous: 010 spells ['A', 'C'] or ['B', 'A'] or ['D']",
//! );
//! # Ok::<(), gamecodec::Error>(())
//! ```

mod concat;
mod game;
mod kraft;
mod table;

pub use self::game::PrefixCode;
pub use self::kraft::KraftSum;
pub use self::table::{CodeTable, Verdict};
