//! The modes that learn.
#![cfg(feature = "adaptive")]

mod batch;
mod common;
mod data;
mod files;
mod games;
mod golden;
mod hostile;
mod kinds;
mod packets;
mod profile;
mod trained;

use common::peak_memory;
