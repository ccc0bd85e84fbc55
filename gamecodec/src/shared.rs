//! Shared ownership: `Arc`, or `Rc` on a target without it.

pub use self::pointer::{Shareable, Shared, Weak};

#[cfg(target_has_atomic = "ptr")]
mod pointer {
    pub use alloc::sync::{Arc as Shared, Weak};

    /// Any type that is `Send` and `Sync`.
    pub trait Shareable: Send + Sync {}

    impl<T: Send + Sync> Shareable for T {}
}

#[cfg(not(target_has_atomic = "ptr"))]
mod pointer {
    pub use alloc::rc::{Rc as Shared, Weak};

    /// Any type, since an `Rc` stays on its thread.
    pub trait Shareable {}

    impl<T> Shareable for T {}
}
