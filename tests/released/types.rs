//! The default games of the standard library's types, and of derived ones.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::collections::*;
use std::convert::Infallible;
use std::ffi::{CStr, CString, OsString};
use std::marker::PhantomData;
use std::net::*;
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Bound, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock, atomic::*};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use gamecodec::bitvec::prelude::{BitVec, Lsb0};
use gamecodec::{Fingerprint, Schema};

use crate::data::*;
use crate::pin::types;

#[test]
fn scalars() {
    types! { "scalars.txt":
        () = ();
        bool = true;
        char = 'é';
        u8 = 200;
        u16 = 300;
        u32 = 70_000;
        u64 = 1 << 40;
        u128 = 1 << 100;
        usize = 70_000;
        i8 = -100;
        i16 = -300;
        i32 = -70_000;
        i64 = -1 << 40;
        i128 = -1 << 100;
        isize = -70_000;
        f32 = 0.1;
        f64 = -0.1;
        NonZero<u8> = NonZero::new(77).unwrap();
        NonZero<u16> = NonZero::new(77).unwrap();
        NonZero<u32> = NonZero::new(77).unwrap();
        NonZero<u64> = NonZero::new(77).unwrap();
        NonZero<u128> = NonZero::new(77).unwrap();
        NonZero<usize> = NonZero::new(77).unwrap();
        NonZero<i8> = NonZero::new(-77).unwrap();
        NonZero<i16> = NonZero::new(-77).unwrap();
        NonZero<i32> = NonZero::new(-77).unwrap();
        NonZero<i64> = NonZero::new(-77).unwrap();
        NonZero<i128> = NonZero::new(-77).unwrap();
        NonZero<isize> = NonZero::new(-77).unwrap();
        AtomicBool = true.into();
        AtomicU8 = 77.into();
        AtomicI8 = 77.into();
        AtomicU16 = 77.into();
        AtomicI16 = 77.into();
        AtomicU32 = 77.into();
        AtomicI32 = 77.into();
        AtomicUsize = 77.into();
        AtomicIsize = 77.into();
    }
}

#[test]
#[cfg(target_has_atomic = "64")]
fn wide_atomics() {
    types! { "wide-atomics.txt":
        AtomicU64 = 77.into();
        AtomicI64 = (-77).into();
    }
}

#[test]
fn wrappers() {
    types! { "wrappers.txt":
        Option<u8> = Some(7);
        Option<Infallible> = None;
        Result<u8, bool> = Err(true);
        Ordering = Ordering::Greater;
        PhantomData<u8> = PhantomData;
        Wrapping<u8> = Wrapping(7);
        Saturating<u8> = Saturating(7);
        Reverse<u8> = Reverse(7);
        Cell<u8> = 7.into();
        RefCell<u8> = 7.into();
        Mutex<u8> = 7.into();
        RwLock<u8> = 7.into();
        Box<u8> = 7.into();
        Rc<u8> = 7.into();
        Arc<u8> = 7.into();
        (u8,) = (7,);
        (u8, bool, char) = (7, true, 'x');
        [u8; 0] = [];
        [u16; 3] = [1, 20, 300];
        Bound<u32> = Bound::Excluded(7);
        Range<u32> = 3..7;
        RangeInclusive<u32> = 3..=7;
        RangeFrom<u32> = 3..;
        RangeTo<u32> = ..7;
        RangeToInclusive<u32> = ..=7;
        RangeFull = ..;
    }
}

#[test]
fn collections() {
    types! { "collections.txt":
        String = "naïve 你好 😀".into();
        Box<str> = "text".into();
        Rc<str> = "text".into();
        Arc<str> = "text".into();
        Cow<str> = "text".into();
        CString = c"text".into();
        Box<CStr> = c"text".into();
        OsString = "text".into();
        PathBuf = "a/b".into();
        Box<Path> = Path::new("a/b").into();
        Vec<u8> = vec![3, 1, 2];
        Box<[u8]> = [3, 1, 2].into();
        Arc<[u8]> = [3, 1, 2].into();
        Cow<[u8]> = vec![3, 1, 2].into();
        VecDeque<u8> = [3, 1, 2].into();
        LinkedList<u8> = [3, 1, 2].into();
        BinaryHeap<u8> = [3, 1, 3].into();
        BTreeSet<i32> = [-300, 1, 2].into();
        BTreeSet<String> = ["b".into(), "ab".into()].into();
        HashSet<u8> = [3, 1, 2].into();
        BTreeMap<u8, bool> = [(3, true), (1, false)].into();
        HashMap<String, u8> = [("b".into(), 1), ("ab".into(), 2)].into();
        BitVec<u8, Lsb0> = [true, false, true].into_iter().collect();
    }
}

#[test]
fn times_and_addresses() {
    types! { "times-and-addresses.txt":
        Duration = Duration::new(90, 500);
        SystemTime = UNIX_EPOCH + Duration::from_millis(1_700_000_000_123);
        Ipv4Addr = "10.0.0.1".parse().unwrap();
        Ipv6Addr = "fe80::1".parse().unwrap();
        IpAddr = "10.0.0.1".parse().unwrap();
        SocketAddrV4 = "10.0.0.1:80".parse().unwrap();
        SocketAddrV6 = "[fe80::1%3]:80".parse().unwrap();
        SocketAddr = "[::1]:80".parse().unwrap();
    }
}

#[test]
fn derived() {
    types! { "derived.txt":
        Integers = integers(5);
        Floats = floats(5);
        Texts = texts(5);
        Collections = crate::data::collections(5);
        Indirect = indirect(5);
        Expression = expression(5);
        Entry = entry(5);
        Tagged = Tagged::Move(5);
        Record = record(5);
        Fingerprint = 0x0123_4567_89ab_cdef.into();
        Schema = Schema::of::<Entry>();
    }
}
