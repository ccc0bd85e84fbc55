//! Code that several examples share.

pub mod flights;
