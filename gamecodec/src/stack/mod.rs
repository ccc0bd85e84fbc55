//! Moves a deep or large value off the caller's stack, since only the compiler knows how large a level's frames are.
//!
//! A call may go 64 KiB down the stack that it starts on. A level that would start below that runs on a new stack,
//! of which half is kept free. So no value is refused for its frames, and the thread's size need not be known.

use core::mem::MaybeUninit;

// The same condition as in Cargo.toml.
#[cfg_attr(
    all(
        feature = "std",
        not(miri),
        any(
            all(unix, any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64")),
            all(target_os = "linux", any(target_arch = "x86", target_arch = "arm")),
            all(windows, any(target_arch = "x86_64", target_arch = "x86")),
        )
    ),
    path = "switching.rs"
)]
mod target;

pub(crate) use self::target::Stack;

/// An address in the current frame.
#[inline(always)]
pub(crate) fn position() -> usize {
    let marker = MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}
