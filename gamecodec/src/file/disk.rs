//! The seam through which this module changes a disk, so that tests can make each call fail.

use std::io::{self, Write};

/// Makes the system call that tests know as `name`.
#[inline]
#[cfg_attr(not(all(test, unix)), allow(unused_variables))]
pub(super) fn call<T>(name: &'static str, call: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    #[cfg(all(test, unix))]
    super::fault_tests::before(name, || Ok(()))?;
    call()
}

#[inline]
pub(super) fn write_all(out: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    #[cfg(all(test, unix))]
    super::fault_tests::before("write", || out.write_all(&bytes[..bytes.len() / 2]))?;
    out.write_all(bytes)
}
