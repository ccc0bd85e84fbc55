//! The files of every mode that test hostile input, gathered so that `.ci/run hostile` optimises nothing else.
//! `cargo test` runs each with its own mode, and leaves this target out.
#![allow(dead_code)]

#[path = "../adaptive"]
mod adaptive {
    pub mod common;
    pub mod data;
    mod hostile;
}

#[path = "../columns"]
mod columns {
    mod hostile;
}

#[path = "../core"]
mod core {
    pub mod common;
    mod hostile;
    mod limits;
    mod memory;
    mod stack;
}

#[path = "../delta"]
mod delta {
    mod limits;
}

#[path = "../description"]
mod description {
    mod hostile;
    pub mod sample;
}

#[path = "../key"]
mod key {
    mod hostile;
}

#[path = "../serde"]
mod serde {
    pub mod common;
    mod limits;
}

#[path = "../serde_any"]
mod serde_any {
    pub mod common;
    mod limits;
}

// What those files take from the roots of their own targets.
use self::adaptive::{common::peak_memory, data};
use self::core::common::claimed_length;
use self::description::sample;
use self::serde::common::{Message, assert_round_trip};
use self::serde_any::common::{document, message, read_as};
