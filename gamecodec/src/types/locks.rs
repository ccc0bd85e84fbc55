//! `Mutex` and `RwLock`. The encoder waits for a lock, unless the value contains itself and the wait would never end.

use alloc::vec::Vec;
use core::cell::RefCell;
use std::sync::{LockResult, Mutex, PoisonError, RwLock, TryLockError, TryLockResult};

use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{GameCodec, Sink, Source};

/// A lock's address and size. One directly inside another may have the same address.
type Id = (usize, usize);

/// So many locks inside each other are noted without allocating.
const INLINE: usize = 16;

/// The locks that the encoders of one thread hold.
struct Held {
    count: usize,
    first: [Id; INLINE],
    rest: Vec<Id>,
}

std::thread_local! {
    static HELD: RefCell<Held> = const { RefCell::new(Held { count: 0, first: [(0, 0); INLINE], rest: Vec::new() }) };
}

/// Each lock that a waiting encoder holds, with the one that it waits for. The first's value contains the second.
static WAITS: Mutex<Vec<(Id, Id)>> = Mutex::new(Vec::new());

/// Keeps a lock in [`HELD`].
struct Holding;

impl Holding {
    #[inline]
    fn new(id: Id) -> Self {
        let _ = HELD.try_with(|held| {
            let held = &mut *held.borrow_mut();
            match held.first.get_mut(held.count) {
                Some(slot) => *slot = id,
                None => held.rest.push(id),
            }
            held.count += 1;
        });
        Self
    }
}

impl Drop for Holding {
    #[inline]
    fn drop(&mut self) {
        let _ = HELD.try_with(|held| {
            let held = &mut *held.borrow_mut();
            held.count -= 1;
            held.rest.pop();
        });
    }
}

/// Calls `lock`, unless encoders that hold `wanted` are waiting for this one, or this one holds it.
#[cold]
fn wait<G>(wanted: Id, lock: impl FnOnce() -> G) -> Result<G> {
    let own = HELD.try_with(|held| {
        let held = held.borrow();
        held.first.iter().take(held.count).chain(&held.rest).map(|&id| (id, wanted)).collect::<Vec<_>>()
    });
    let own = own.unwrap_or_default();
    let waits = || WAITS.lock().unwrap_or_else(PoisonError::into_inner);
    let is_cycle = {
        let mut waits = waits();
        waits.extend(&own);
        leads_back(&waits, wanted)
    };
    let guard = (!is_cycle).then(lock);
    let mut waits = waits();
    for pair in own {
        if let Some(index) = waits.iter().position(|&other| other == pair) {
            waits.swap_remove(index);
        }
    }
    guard.ok_or_else(|| Error::fixed(ErrorKind::OutOfDomain, "the value contains itself, through a lock"))
}

#[inline]
fn leads_back(waits: &[(Id, Id)], start: Id) -> bool {
    let (mut unvisited, mut reached) = (waits.to_vec(), alloc::vec![start]);
    while let Some(id) = reached.pop() {
        reached.extend(unvisited.extract_if(.., |&mut (held, _)| held == id).map(|(_, wanted)| wanted));
        if reached.contains(&start) {
            return true;
        }
    }
    false
}

fn acquire<G>(id: Id, attempt: TryLockResult<G>, lock: impl FnOnce() -> LockResult<G>) -> Result<G> {
    let guard = match attempt {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(_)) => None,
        Err(TryLockError::WouldBlock) => wait(id, lock)?.ok(),
    };
    guard.ok_or_else(|| Error::fixed(ErrorKind::OutOfDomain, "the lock is poisoned"))
}

macro_rules! locks {
    ($($type:ident: $try_lock:ident, $lock:ident;)*) => {$(
        impl<T: GameCodec> GameCodec for $type<T> {
            const MAX_BITS: Option<usize> = T::MAX_BITS;

            #[inline]
            fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
                let id = (core::ptr::from_ref(self).addr(), size_of::<Self>());
                let guard = acquire(id, self.$try_lock(), || self.$lock())?;
                // A value of bounded size does not contain itself.
                let _holding = const { T::MAX_BITS.is_none() }.then(|| Holding::new(id));
                T::encode(&guard, sink)
            }

            #[inline]
            fn decode<S: Source>(source: &mut S) -> Result<Self> {
                T::decode(source).map(Self::new)
            }

            fn shape(scope: &mut Scope) -> Shape {
                T::shape(scope)
            }

            crate::game::described!(|describer| T::describe_type(describer));
        }
    )*};
}

locks! {
    Mutex: try_lock, lock;
    RwLock: try_read, read;
}
