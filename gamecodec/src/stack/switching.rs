//! A target that can switch stacks. On each of them the stack grows downwards.

use core::cell::Cell;

use corosensei::stack::DefaultStack;

use super::position;

/// How far below the start of a call a level may start on the caller's stack.
const CALLERS_SHARE: usize = 64 << 10;

/// The size of a new stack. It is address space: only the pages that are used take memory.
const SIZE: usize = if usize::BITS < 64 { 16 << 20 } else { 32 << 20 };

const RESERVE: usize = SIZE / 2;

std::thread_local! {
    /// The stack last used, or each element of a list that lies at the boundary would map its own.
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

/// The [`RESERVE`] addresses from `bottom`, at which no level may start. Lower ones are another stack: a game that
/// grows its own is left there, or the two would take turns to map one at each level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stack {
    bottom: usize,
}

impl Stack {
    #[inline(always)]
    pub(crate) fn of_caller() -> Self {
        Self { bottom: position().wrapping_sub(CALLERS_SHARE + RESERVE) }
    }

    /// Whether a level that holds values of `size` bytes may start here. Those of 16 KiB never do on the caller's.
    #[inline(always)]
    pub(crate) fn has_room(self, size: usize) -> bool {
        position().wrapping_sub(self.bottom) >= RESERVE + 4 * size.min(CALLERS_SHARE)
    }

    /// How far the stack has gone without the check of a level, in a call that began at `_start`.
    pub(crate) fn unguarded(self, _start: usize) -> usize {
        RESERVE.saturating_sub(position().wrapping_sub(self.bottom))
    }

    /// Calls `run` on a new stack, unless the system has no memory for one.
    pub(crate) fn switch(run: &mut dyn FnMut(Self)) {
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        let Some(mut stack) = spare.or_else(|| DefaultStack::new(SIZE).ok()) else { return };
        corosensei::on_stack(&mut stack, || run(Self { bottom: position().wrapping_sub(SIZE) }));
        // A thread that is ending keeps none.
        let _ = SPARE.try_with(|spare| spare.set(Some(stack)));
    }
}
