//! The games for λ-terms, against a type checker that shares no code with them.

mod checker;
mod games;
mod polymorphic;
mod random;
mod syntax;
