//! Moves a deep or large value off the caller's stack, since only the compiler knows how large a level's frames are.
//!
//! A call may go 64 KiB down the stack that it starts on. A level that would start below that runs on a new stack,
//! of which half is kept free. So no value is refused for its frames, and the thread's size need not be known.

use core::mem::MaybeUninit;

use crate::error::{Error, ErrorKind, Result};
use crate::game::player::Player;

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

/// Whether the next level can start on this stack.
#[inline(always)]
pub(crate) fn has_room(player: &mut impl Player) -> bool {
    player.budget().stack.has_room(0)
}

/// Plays `part`, on a new stack if this one has no room.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn with_room<P: Player, T>(player: &mut P, part: impl FnOnce(&mut P) -> Result<T>) -> Result<T> {
    if has_room(player) { part(player) } else { on_new_stack(player, part) }
}

/// Plays a `part` that holds values of `size` bytes. It is never inlined, or their copies would lie in the frame of
/// each level of a recursive caller, whether or not that level has one.
#[inline(never)]
pub(crate) fn with_room_for<P: Player, T>(
    player: &mut P,
    size: usize,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    if player.budget().stack.has_room(size) { out_of_line(player, part) } else { on_new_stack(player, part) }
}

#[inline(never)]
fn out_of_line<P, T>(player: &mut P, part: impl FnOnce(&mut P) -> Result<T>) -> Result<T> {
    part(player)
}

/// Plays `part` on a new stack, where the target has them.
#[cold]
#[inline(never)]
pub(crate) fn on_new_stack<P: Player, T>(
    player: &mut P,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    let (old, mut part, mut outcome) = (player.budget().stack, Some(part), None);
    Stack::switch(&mut |new| {
        player.budget().stack = new;
        outcome = part.take().map(|part| part(player));
    });
    player.budget().stack = old;
    outcome.unwrap_or_else(|| Err(no_stack()))
}

#[cold]
fn no_stack() -> Error {
    Error::fixed(ErrorKind::Limit, "the system has no memory for the stack that the value needs")
}
