//! A target that cannot switch stacks. Only the depth limit guards the one that it has.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stack;

impl Stack {
    #[inline(always)]
    pub(crate) fn of_caller() -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn has_room(self, _size: usize) -> bool {
        true
    }

    pub(crate) fn unguarded(self, start: usize) -> usize {
        start.abs_diff(super::position())
    }

    pub(crate) fn switch(run: &mut dyn FnMut(Self)) {
        run(Self);
    }
}
