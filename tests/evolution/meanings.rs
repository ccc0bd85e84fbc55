//! Types that have one shape and differ in meaning.

use std::collections::HashSet;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::ops::{Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

use gamecodec::delta::Baseline;
use gamecodec::file::{self, Format, Reader, Writer};
use gamecodec::games::{Boxed, Gamma, Unary, huffman, lazy, recursive, single, split};
use gamecodec::{ErrorKind, Fingerprint, GameCodec, Schema, from_slice, iso, to_vec};

fn sent(schema: &Schema) -> Schema {
    from_slice(&to_vec(schema).unwrap()).unwrap()
}

#[track_caller]
pub fn assert_all_differ(all: &[Schema]) {
    assert_eq!(all.iter().map(Schema::fingerprint).collect::<HashSet<_>>().len(), all.len());
    for (index, ours) in all.iter().enumerate() {
        for (other, theirs) in all.iter().enumerate() {
            assert_eq!(ours.is_compatible_with(&sent(theirs)), index == other, "{index} and {other}");
        }
    }
}

/// They differ, although version 0.1.0 gave them one schema, and each still accepts that one.
#[track_caller]
pub fn assert_told_apart(all: &[Schema]) {
    assert_all_differ(all);
    let released = sent(&all[0].without_meanings());
    for schema in all {
        assert_eq!(schema.without_meanings(), released);
        assert!(schema.is_compatible_with(&released) && released.is_compatible_with(schema));
    }
}

macro_rules! told_apart {
    ($($type:ty),*) => { assert_told_apart(&[$(Schema::of::<$type>()),*]) };
}

macro_rules! unchanged {
    ($($type:ty),*) => { $(assert_eq!(Schema::of::<$type>(), Schema::of::<$type>().without_meanings());)* };
}

#[test]
fn ranges() {
    told_apart!(Range<u32>, RangeInclusive<u32>);
    told_apart!(Vec<RangeFrom<u32>>, Vec<RangeTo<u32>>, Vec<RangeToInclusive<u32>>);
    assert!(!Schema::of::<Range<u32>>().is_compatible_with(&Schema::of::<(u32, u32)>()));
    assert_eq!(Fingerprint::of::<Range<u32>>(), Schema::of::<Range<u32>>().fingerprint());
}

#[test]
#[cfg(all(feature = "chrono", feature = "glam", feature = "uuid"))]
fn types_of_other_crates() {
    use chrono::{DateTime, FixedOffset, NaiveDateTime, Utc};
    use glam::*;

    told_apart!(Quat, Vec4, Mat2);
    told_apart!(DQuat, DVec4, DMat2);
    told_apart!(U8Vec4, Ipv4Addr);
    told_apart!(uuid::Uuid, std::net::Ipv6Addr);
    told_apart!(DateTime<Utc>, NaiveDateTime);
    unchanged!(Vec3, Vec3A, Mat4, DateTime<FixedOffset>);

    #[derive(GameCodec)]
    struct Turn(#[game(range = -1.0..=1.0, step = 0.01)] Quat);
    #[derive(GameCodec)]
    struct Colour(#[game(range = -1.0..=1.0, step = 0.01)] Vec4);
    told_apart!(Turn, Colour);
}

#[test]
fn a_type_that_names_its_parts_keeps_its_fingerprint() {
    unchanged!(IpAddr, SocketAddr);
    assert_ne!(Fingerprint::of::<Ipv4Addr>(), Fingerprint::of::<[u8; 4]>());
}

#[test]
#[cfg(feature = "bitflags")]
fn flags() {
    bitflags::bitflags! {
        struct Before: u8 { const READ = 1; const WRITE = 2; }
        struct Swapped: u8 { const WRITE = 1; const READ = 2; }
        struct Tidied: u8 { const ALL = 3; const WRITE = 2; const READ = 1; const LOOK = 1; }
        struct Open: u8 { const READ = 1; const _ = !0; }
        struct Grown: u8 { const READ = 1; const WRITE = 2; const _ = !0; }
        struct Moved: u8 { const READ = 4; const _ = !0; }
    }
    gamecodec::impl_flags!(Before, Swapped, Tidied, Open, Grown, Moved);

    told_apart!(Before, Swapped);
    told_apart!(Open, Moved);
    assert_eq!(Schema::of::<Before>(), Schema::of::<Tidied>());
    assert_eq!(file::from_slice::<Grown>(&file::to_vec(&Open::READ).unwrap()).unwrap().bits(), 1);
    let error = file::from_slice::<Swapped>(&file::to_vec(&Before::READ).unwrap()).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::WrongType);
}

#[test]
fn games() {
    fn of_deltas<T: GameCodec>(base: T) -> Schema {
        Schema::of_game(&Baseline::new(&base).unwrap())
    }
    let (old, new) = (crate::versions::events_in_v1(), crate::versions::v3::events());
    assert_told_apart(&[of_deltas(1u32), of_deltas(String::new()), of_deltas(old), of_deltas(new)]);
    assert_eq!(of_deltas(1u32), of_deltas(2u32));

    assert_told_apart(&[Schema::of_game::<u8>(&lazy(|| Gamma)), Schema::of_game::<u8>(&lazy(|| Unary))]);
    let table = |common, rare| Schema::of_game(&huffman([(common, 9), (rare, 1)]).unwrap());
    assert_told_apart(&[table('a', 'b'), table('b', 'a')]);
}

#[test]
fn a_recursive_game_is_not_taken_for_one_that_was_dropped() {
    fn counting(is_gamma: bool) -> Boxed<u32> {
        let rest = |less| if is_gamma { gamecodec::games::boxed(Gamma) } else { less };
        recursive(|less| split(iso::successor(), single(()), rest(less)))
    }
    #[derive(GameCodec)]
    struct Pair<const IS_GAMMA: bool>(
        #[game(with = counting(false))] u32,
        #[game(with = counting(IS_GAMMA))] u32,
    );
    assert_ne!(Fingerprint::of::<Pair<false>>(), Fingerprint::of::<Pair<true>>());
}

#[test]
fn safe_changes_stay_safe() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Old(u8);
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct New(u8, #[game(since = 1)] Range<u8>);
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Clash(u8, #[game(since = 1, default = 0..=0)] RangeInclusive<u8>);

    assert_eq!(file::from_slice::<Old>(&file::to_vec(&New(1, 2..3)).unwrap()).unwrap(), Old(1));
    assert_eq!(file::from_slice::<New>(&file::to_vec(&Old(1)).unwrap()).unwrap(), New(1, 0..0));
    let bytes = file::to_vec(&(Old(1)..Old(2))).unwrap();
    assert_eq!(file::from_slice::<Range<New>>(&bytes).unwrap(), New(1, 0..0)..New(2, 0..0));
    told_apart!(New, Clash);
    assert_eq!(Schema::of::<Box<[Range<usize>]>>(), Schema::of::<Vec<Box<Range<u64>>>>());
}

fn assert_refused_in(format: Format<Range<u32>>) {
    let error = file::from_slice::<RangeInclusive<u32>>(&format.to_vec(&(3..7)).unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongType);
    let error = file::from_slice::<(u32, u32)>(&format.to_vec(&(3..7)).unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongType);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let mut writer = format.create(&path).unwrap();
    writer.write(&(3..7)).unwrap();
    writer.finish().unwrap();
    let before = std::fs::read(&path).unwrap();
    assert_eq!(Reader::<RangeInclusive<u32>>::open(&path).unwrap_err().kind(), ErrorKind::WrongType);
    assert_eq!(Writer::<RangeInclusive<u32>>::append(&path).unwrap_err().kind(), ErrorKind::WrongType);
    assert_eq!(std::fs::read(&path).unwrap(), before);

    let converting = Format::new().with_older(|old: Range<u32>| old.start..=old.end - 1);
    assert_eq!(converting.open(&path).unwrap().map(Result::unwrap).collect::<Vec<_>>(), [3..=6]);
}

#[test]
fn every_kind_of_file_is_refused() {
    assert_refused_in(Format::new());
    #[cfg(feature = "adaptive")]
    assert_refused_in(Format::new().adaptive());
}

#[test]
fn what_is_appended_to_a_file_with_no_meanings_has_them() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    // These are the bytes that version 0.1.0 wrote for a range.
    let mut old = Writer::create(&path).unwrap();
    old.write(&(1u32, 2u32)).unwrap();
    old.finish().unwrap();
    let mut new = Writer::append(&path).unwrap();
    new.write(&(3u32..7)).unwrap();
    new.finish().unwrap();

    assert_eq!(
        Reader::<Range<u32>>::open(&path).unwrap().map(Result::unwrap).collect::<Vec<_>>(),
        [1..2, 3..7]
    );
    let last = Reader::<RangeInclusive<u32>>::open(&path).unwrap().last().unwrap();
    assert_eq!(last.unwrap_err().kind(), ErrorKind::WrongType);
}

#[test]
fn an_older_type_with_the_very_fingerprint_comes_first() {
    let format = Format::new().with_older(|(start, count): (u32, u32)| start..start + count);
    assert_eq!(format.from_slice(&file::to_vec(&(3u32, 4u32)).unwrap()).unwrap(), 3..7);
}

#[test]
#[cfg(feature = "adaptive")]
fn a_model_is_refused_and_keeps_the_form_that_was_released() {
    use gamecodec::adaptive::Model;

    let ranges: Vec<_> = (0..50u32).map(|start| start..start + 3).collect();
    let saved = Model::train(&ranges).unwrap().to_bytes();
    assert_eq!(Model::<RangeInclusive<u32>>::from_bytes(&saved).unwrap_err().kind(), ErrorKind::WrongType);
    assert_eq!(Model::<Range<u32>>::from_bytes(&saved).unwrap().to_bytes(), saved);
    assert!(Model::train_within(&ranges, 700).unwrap().to_bytes().len() <= 700);

    // Without two slots that undo each other, it is the model of pairs.
    let pairs: Vec<_> = ranges.iter().map(|range| (range.start, range.end)).collect();
    let released = Model::train(&pairs).unwrap().to_bytes();
    let slots =
        [&[0, 0, 0, 0, 0x80, 0x0F][..], &to_vec(&Fingerprint::of::<Range<u32>>()).unwrap(), &[0; 6]].concat();
    let at = saved.windows(slots.len()).position(|window| window == slots).unwrap();
    assert_eq!(
        [&saved[..at], &saved[at + slots.len()..saved.len() - 4]].concat(),
        released[..released.len() - 4]
    );
    assert_eq!(Model::<Range<u32>>::from_bytes(&released).unwrap().to_bytes(), released);
}

#[test]
fn the_fingerprint_and_the_schema_are_those_specified() {
    let digest = |words: &[&str]| {
        let bytes = words.iter().flat_map(|word| word.bytes().chain([0xFF]));
        bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    };
    let (meaning, bit) =
        (digest(&["custom", "meaning", "range from"]).to_string(), digest(&["bit"]).to_string());
    let full = Fingerprint::from(digest(&[&meaning, "1", "1", "0", &bit, "0", "0"]));
    let mark = (full, Vec::<u64>::new(), vec![(0u32, 0u32, 0u64)]);
    let expected = to_vec(&(Fingerprint::of::<bool>(), vec![mark])).unwrap();
    assert_eq!(to_vec(&Schema::of::<RangeFrom<bool>>()).unwrap(), expected);
}
