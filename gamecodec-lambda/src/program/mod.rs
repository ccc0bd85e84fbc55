//! Programs as compressed data.
