//! Tree automata and tree transducers (definitions 1 and 3 of the paper).

mod parse;
mod replace;
mod replace_words;
mod rules;

use std::str::FromStr;

pub(super) use self::rules::{BoundRules, Piece, Rule, Rules, State};
use super::{Error, Result};

/// A top-down alternating tree automaton, for [`Program::is_accepted_by`](super::Program::is_accepted_by).
///
/// Its text has one rule a line, `state symbol children -> condition`, and starts in the state of the
/// first rule. A condition is `true`, `false`, or checks `state child` joined by `&`, with `|` between
/// alternatives. The symbol `_` is any symbol of that rank for which the state has no rule. A tree is
/// rejected where no rule applies. `#` starts a comment.
///
/// ```
/// use gamecodec_lambda::program::{Automaton, Program};
///
/// let has_c_over_two_ds: Automaton = "
///     seek c x y -> is_d x & is_d y | seek x | seek y
///     seek _ x   -> seek x
///     is_d d x   -> true
/// "
/// .parse()?;
/// let program: Program = r"let twice = \f x. f (f x) in twice (\x. c x x) (d e)".parse()?;
/// assert!(program.is_accepted_by(&has_c_over_two_ds)?);
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton(pub(super) Rules);

impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse::automaton(text).map(Self)
    }
}

/// A top-down tree transducer, for [`Program::transform`](super::Program::transform).
///
/// Its text is that of an [`Automaton`], with an output after each `->`: a tree of symbols, in which
/// `state child` stands for that child's output from that state, and `_` for the symbol that was matched.
/// After the output, `if` and checks joined by `&` may ask more of the children. Where several rules lead
/// to an output, the first is taken.
///
/// A state other than the start may have parameters, which are trees of output. Their names go in parentheses
/// before the `->`, and a call gives their values after its child. This reverses a word:
///
/// ```text
/// start _ x       -> back x (_ e)
/// start e         -> e
/// back _ x (done) -> back x (_ done)
/// back e   (done) -> done
/// ```
///
/// ```
/// use gamecodec_lambda::program::{Program, Transducer};
///
/// let mirror: Transducer = "
///     q pair x y -> pair (q y) (q x)
///     q _        -> _
/// "
/// .parse()?;
/// let program: Program = "let p = pair a b in pair p (pair p c)".parse()?;
/// let mirrored = program.transform(&mirror)?.to_tree()?;
/// assert_eq!(mirrored.to_string(), "(pair (pair c (pair b a)) (pair b a))");
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transducer(pub(super) Rules);

impl Transducer {
    /// The transducer that replaces `from` by `to` in `program`, in one pass from the start.
    ///
    /// Both are written as the patterns of [`Program::contains`](super::Program::contains) are. In a tree
    /// or in XML, one name for another renames nodes of any rank. Longer patterns match chains of nodes
    /// with one child. In words, it replaces what a query finds, and the spaces around that stay as they are.
    ///
    /// # Errors
    /// [`Mismatch`](super::ErrorKind::Mismatch) if `from` is empty, or for XML unless both are one name.
    /// In words, also if an earlier replacement made a word too long to store, and as for a query.
    pub fn replacing(from: impl AsRef<[u8]>, to: impl AsRef<[u8]>, program: &super::Program) -> Result<Self> {
        replace::rules(program, from.as_ref(), to.as_ref()).map(Self)
    }
}

impl FromStr for Transducer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse::transducer(text).map(Self)
    }
}
