//! Nothing is lost: to a panic, a stream that stalls, a crash, damage or another writer.

#[cfg(feature = "file")]
mod appending;
#[cfg(feature = "file")]
mod files;
#[cfg(all(feature = "file", unix))]
mod paths;
mod streams;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use gamecodec::{ErrorKind, GameCodec, Result};

fn kind<T>(outcome: Result<T>) -> Option<ErrorKind> {
    outcome.err().map(|error| error.kind())
}

fn panics<T>(work: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(work)).is_err()
}

/// Its check panics on 13, after the text has been written.
#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Touchy(String, #[game(validate = |n: &u32| *n != 13 || resume_unwind(Box::new(())))] u32);

fn touchy(length: usize, number: u32) -> Touchy {
    Touchy("z".repeat(length), number)
}
