//! Which types `laws` calls safe to hash or sign.
#![allow(dead_code, reason = "only the types' shapes are used")]

use std::collections::{BTreeSet, HashMap};

use gamecodec::games::{Plain, dependent, range};
use gamecodec::laws::{Checker, Law, check_canonical};
use gamecodec::{GameCodec, to_vec};

#[track_caller]
fn assert_names<T: GameCodec>(path: &str, reason: &str) {
    let violation = check_canonical::<T>().unwrap_err();
    assert_eq!((violation.law(), violation.path()), (Law::Canonical, Some(path)));
    assert!(violation.to_string().contains(path) && violation.to_string().contains(reason), "{violation}");
}

#[derive(GameCodec)]
struct Order<T> {
    id: u32,
    lines: Vec<Line<T>>,
}

#[derive(GameCodec)]
enum Line<T> {
    Group(Vec<Line<T>>),
    Item { extra: Option<T> },
}

#[test]
fn default_games_and_attributes_are_safe() {
    #[derive(GameCodec)]
    enum Tagged {
        #[game(tag = 3)]
        Reading(u8, #[game(range = 0.0..=_0, step = 0.5)] f32, #[game(decimals = 2, usually = 1.0)] f64),
    }
    check_canonical::<Order<(HashMap<String, BTreeSet<u8>>, std::ops::Range<u8>, Tagged)>>().unwrap();
    assert_eq!(
        to_vec(&HashMap::from([(1u8, 1u8), (2, 2)])).unwrap(),
        to_vec(&HashMap::from([(2u8, 2u8), (1, 1)])).unwrap()
    );
}

#[test]
fn floats_additions_and_opaque_games_are_named() {
    #[derive(GameCodec)]
    #[game(extensible)]
    struct Open(u8);

    assert_names::<Order<f32>>("lines[].Item.extra", "-0.0");
    assert_names::<HashMap<u8, (u8, Open)>>("[].1", "extensible");
    let checker = Checker::new().comparing_floats_by_bits();
    checker.check_canonical::<Order<f32>>(&Plain).unwrap();
    let opaque = dependent(range(0..=7u8), |&most: &u8| range(0..=most));
    assert_eq!(checker.check_canonical(&opaque).unwrap_err().path(), Some("1"));
}

#[test]
#[cfg(feature = "heapless")]
fn heapless_sets_and_maps_are_named() {
    use heapless::{LinearMap, index_map::FnvIndexMap, index_set::FnvIndexSet};

    let [first, second] = [[(1, 1), (2, 2)], [(2, 2), (1, 1)]].map(LinearMap::<u8, u8, 4>::from_iter);
    assert!(first == second && to_vec(&first).unwrap() != to_vec(&second).unwrap());

    #[derive(GameCodec)]
    struct Narrowed(#[game(len = 1.., range = 0..9)] FnvIndexSet<u8, 4>);
    assert_names::<Order<LinearMap<u8, u8, 4>>>("lines[].Item.extra", "order");
    assert_names::<FnvIndexMap<u8, u8, 4>>("", "order");
    assert_names::<FnvIndexSet<u8, 4>>("", "order");
    assert_names::<Narrowed>("0", "order");
    check_canonical::<heapless::Vec<(u8, u8), 4>>().unwrap();
}

#[test]
#[cfg(all(
    feature = "chrono",
    feature = "indexmap",
    feature = "jiff",
    feature = "rust_decimal",
    feature = "serde"
))]
fn the_other_types_with_several_codes_are_named() {
    assert_names::<(u8, indexmap::IndexMap<u8, u8>)>("1", "order");
    assert_names::<indexmap::IndexSet<u8>>("", "order");
    assert_names::<rust_decimal::Decimal>("", "scale");
    assert_names::<chrono::DateTime<chrono::FixedOffset>>("", "offset");
    assert_names::<jiff::ZonedDateTime>("", "zone");
    assert_names::<gamecodec::serde::Bridged<HashMap<u8, u8>>>("", "serde");
    check_canonical::<(chrono::DateTime<chrono::Utc>, jiff::Timestamp)>().unwrap();
}
