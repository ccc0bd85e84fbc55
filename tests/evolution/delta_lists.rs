//! Lists and maps send only the entries that differ.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::{GameCodec, bit_len};
use gamecodec_tests::{bits, spell};

use crate::delta_bits;

/// The length of the delta that `edit` makes.
#[track_caller]
fn cost<T: GameCodec + PartialEq + Debug + Clone>(base: &T, edit: impl FnOnce(&mut T)) -> usize {
    let mut value = base.clone();
    edit(&mut value);
    delta_bits(base, &value).len()
}

#[test]
fn the_bits_of_each_edit() {
    let base: Vec<u8> = vec![10, 60, 110, 160, 210];
    let code = |value: &[u8], code: &str| assert_eq!(delta_bits(&base, &value.to_vec()), spell(&bits(code)));
    code(&[10, 60, 111, 160, 210], "10 0  011 0 1 1  01");
    code(&[10, 60, 1, 110, 160, 210], "10 1 1  011 10 1 00000001  00");
    code(&[10, 110, 160, 210], "10 1 0100  010 11 1  00");
    code(&[10, 60, 110, 160, 210, 1], "10 1 1  0011 00000001");
}

#[test]
fn insertions_and_removals_do_not_resend_the_rest() {
    let mut random = Rng::with_seed(1);
    let numbers: Vec<u32> = (0..2000).map(|_| random.u32(..)).collect();
    let lists: [Vec<u32>; 5] = [
        numbers.iter().map(|number| number % 256).collect(),
        numbers.iter().map(|number| number % 2).collect(),
        (0..2000).map(|index| index % 3).collect(),
        vec![0; 2000],
        numbers,
    ];
    for list in &lists {
        for position in [0, 1, 1000, 2000] {
            assert!(cost(list, |list| list.insert(position, 5)) < 64);
        }
        let scattered = cost(list, |list| {
            list.insert(1900, 5);
            list.drain(700..703);
            list.insert(100, 5);
        });
        assert!(scattered < 150, "{scattered} bits for {:?}", &list[..6]);
        assert!(cost(list, |list| list.truncate(10)) < 64);
        assert!(cost(list, |list| drop(list.drain(..500))) < 64);
    }
}

#[test]
fn records_that_all_change_are_followed_as_they_shift() {
    let mut random = Rng::with_seed(2);
    let id_first: Vec<(u32, u32)> = (0..300).map(|id| (id, random.u32(..1 << 30))).collect();
    let shifted = cost(&id_first, |list| {
        list.iter_mut().for_each(|entry| entry.1 += 1);
        list.drain(20..120);
        list.insert(150, (999, 0));
    });
    assert!(shifted < 200 * 6 + 60, "{shifted}");

    let id_last: Vec<(u32, u32)> = id_first.iter().map(|&(id, place)| (place, id)).collect();
    let shifted = cost(&id_last, |list| {
        list.iter_mut().for_each(|entry| entry.0 += 1);
        list.insert(0, (0, 999));
    });
    assert!(shifted < 300 * 6 + 60, "{shifted}");
}

#[test]
fn a_list_inside_a_list_is_edited_too() {
    let rows: Vec<(u8, Vec<u32>)> =
        (0..4).map(|row| (row, (0..500).map(|n| n * n * 7919 + u32::from(row)).collect())).collect();
    let edited = cost(&rows, |rows| {
        rows[2].1.insert(0, 1);
        rows[2].1.remove(400);
        rows.remove(0);
    });
    assert!(edited < 90, "{edited}");
}

#[test]
fn maps_and_sets_send_the_entries_that_differ() {
    let map: HashMap<String, u32> = (0..500).map(|n| (format!("player{n}"), n * 1000)).collect();
    assert!(cost(&map, |map| *map.get_mut("player77").unwrap() += 1) < 48);
    assert!(cost(&map, |map| _ = map.remove("player300")) < 48);
    assert!(cost(&map, |map| _ = map.insert("new".into(), 1)) < 48 + bit_len(&("new", 1u32)).unwrap());
    let set: BTreeSet<u32> = (0..500).map(|n| n * 1000).collect();
    assert!(cost(&set, |set| _ = set.insert(77_777)) < 70);
}

#[test]
fn long_arrays_and_strings_are_edited() {
    assert!(cost(&[0u8; 4096], |array| array[2000] = 1) < 60);
    assert!(cost(&"lorem ipsum ".repeat(300), |text| text.insert(1000, 'é')) < 80);
}

#[test]
fn a_list_that_is_replaced_costs_about_its_own_code() {
    let mut random = Rng::with_seed(3);
    let mut noise = || (0..1000).map(|_| random.u8(..)).collect::<Vec<_>>();
    let replaced = cost(&(noise(), noise()), |(_, second)| *second = noise());
    assert!(replaced < 8000 + 60, "{replaced}");
}

#[test]
fn random_edits_round_trip() {
    let mut random = Rng::with_seed(4);
    for _ in 0..1000 {
        let (length, most) = (random.usize(..60), 1 << random.u32(..16));
        let base: Vec<(u32, bool)> = (0..length).map(|_| (random.u32(..=most), random.bool())).collect();
        cost(&(base, [0.5; 8]), |(list, _)| {
            for _ in 0..random.usize(..12) {
                let (at, other) = (random.usize(..=list.len()), random.usize(..=list.len()));
                match random.u8(..5) {
                    0 => list.insert(at, (random.u32(..=most), true)),
                    1 => drop(list.drain(at..list.len().min(at + random.usize(..9)))),
                    2 => list[at.min(other)..at.max(other)].iter_mut().for_each(|entry| entry.0 += 1),
                    3 => list[at.min(other)..at.max(other)].reverse(),
                    _ => list.extend_from_within(at.min(other)..at.max(other)),
                }
            }
        });
    }
}
