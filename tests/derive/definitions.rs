//! Unusual definitions, which must compile with no warning.
#![deny(warnings)]

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::ffi::{CStr, OsStr};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use gamecodec::games::remote;
use gamecodec::{Codec, ErrorKind, Fingerprint, GameCodec, to_vec};

use crate::{refusal, round_trip, wrapper};

#[test]
fn a_remote_struct_may_be_packed() {
    #[repr(C, packed)]
    struct Header {
        kind: u8,
        size: u32,
    }

    #[derive(GameCodec)]
    #[game(remote = Header)]
    #[repr(C, packed)]
    struct HeaderDef {
        kind: u8,
        size: u32,
    }

    let codec = Codec::of(remote::<HeaderDef>());
    let Header { kind, size } =
        codec.from_slice(&codec.to_vec(&Header { kind: 1, size: 2 }).unwrap()).unwrap();
    assert_eq!((kind, size), (1, 2));
}

#[test]
fn a_remote_enum_may_be_non_exhaustive() {
    #[derive(GameCodec)]
    #[game(remote = Ordering)]
    #[non_exhaustive]
    enum Some {
        Relaxed,
        SeqCst,
    }

    #[derive(GameCodec)]
    #[game(remote = Option::<u8>)]
    #[non_exhaustive]
    enum All {
        None,
        Some(u8),
    }

    gamecodec_tests::assert_code_in(remote::<Some>(), Ordering::SeqCst, "1");
    gamecodec_tests::assert_code_in(remote::<All>(), None, "0");
    let error = Codec::of(remote::<Some>()).to_vec(&Ordering::AcqRel).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ErrorKind::OutOfDomain, "the variant is not one that `Some` lists")
    );
}

#[test]
fn bounds_are_inferred_for_any_form_of_type() {
    trait Rules {
        type Score;
    }

    impl Rules for () {
        type Score = u8;
    }

    macro_rules! list {
        ($item:ty) => { Vec<$item> };
    }

    #[derive(GameCodec)]
    struct Board<R: Rules>(<R>::Score, Vec<<R as Rules>::Score>, #[game(skip)] <R>::Score);

    #[derive(GameCodec)]
    struct Listed<T>(list!(T), list!(Listed<T>));

    #[derive(GameCodec)]
    struct Shared<T: ?Sized>(Box<T>, Option<Rc<T>>, Option<Box<Shared<T>>>);

    #[derive(GameCodec)]
    struct Borrowed<'a, T>(Cow<'a, T>)
    where
        T: ToOwned + ?Sized;

    let Board::<()>(score, _, skipped) = round_trip(&Board(7, vec![], 9));
    assert_eq!((score, skipped), (7, 0));
    assert_eq!(round_trip(&Listed(vec![3_u8], vec![])).0, [3]);
    assert_eq!(*round_trip(&Shared(Box::new(1_u8), None, None)).0, 1);
    assert_eq!(&*round_trip(&Shared::<str>("a".into(), None, None)).0, "a");
    assert_eq!(round_trip(&Borrowed::<str>("a".into())).0, "a");
}

#[deprecated]
#[derive(GameCodec)]
struct Old(#[game(range = 0..9)] u8);

#[derive(GameCodec)]
struct Holder(#[allow(deprecated)] Old);

#[allow(non_camel_case_types, non_upper_case_globals)]
#[derive(GameCodec)]
struct Lower<item, const count: usize>([item; count]);

#[test]
fn what_a_definition_allows_its_derive_does() {
    assert_eq!(Holder::MAX_BITS, Some(4));
    assert_eq!(round_trip(&Lower([1_u8, 2])).0, [1, 2]);
}

#[test]
fn shared_paths_have_the_code_of_owned_ones() {
    type Shared = (Arc<Path>, Rc<Path>, Arc<OsStr>, Rc<OsStr>, Arc<CStr>, Rc<CStr>);
    let (path, name) = (Path::new("a/b"), OsStr::new("c"));
    let shared: Shared = (path.into(), path.into(), name.into(), name.into(), c"d".into(), c"e".into());
    assert_eq!(round_trip(&shared), shared);
    assert_eq!(to_vec(&shared).unwrap(), to_vec(&(path, path, name, name, c"d", c"e")).unwrap());
    assert_eq!(Fingerprint::of::<Arc<Path>>(), Fingerprint::of::<Box<Path>>());
}

#[test]
fn an_errors_path_shows_a_maps_key() {
    wrapper!(Small(range = 0..4, validate = |number: &u8| *number != 3): u8);
    wrapper!(Loose(range = 0..4): u8);
    let numbered: BTreeMap<u32, _> =
        (1200..1400).map(|key| (key, Small(u8::from(key == 1300) * 9))).collect();
    assert_eq!(refusal(&numbered), "[1300].value.0: 9 is outside 0..=3");
    assert_eq!(
        gamecodec::to_vec(&HashMap::from([("ada", Small(9))])).unwrap_err().path(),
        "[\"ada\"].value.0"
    );
    assert_eq!(
        gamecodec::to_vec(&BTreeMap::from([((-1, 'x'), Small(9))])).unwrap_err().path(),
        "[(-1, 'x')].value.0"
    );

    let loose = BTreeMap::from([(40_u8, Loose(0)), (50, Loose(3))]);
    let error = gamecodec::from_slice::<BTreeMap<u8, Small>>(&to_vec(&loose).unwrap()).unwrap_err();
    assert_eq!(error.path(), "[50].value.0");
    #[cfg(feature = "adaptive")]
    assert_eq!(gamecodec::adaptive::to_vec(&numbered).unwrap_err().path(), "[1300].value.0");
}
