//! The deltas of long lists are no larger than those of release 1, whose lengths are in a golden file.

use fastrand::Rng;
use gamecodec::delta;

const CASES: u64 = 400;

type Record = (u32, String, [f32; 3], Vec<(u16, u8)>, Option<u32>);

/// A list, and the same after some changes and moves. Its first fields are ids, or kinds, or now and then alike.
fn case(seed: u64) -> (Vec<Record>, Vec<Record>) {
    let random = &mut Rng::with_seed(seed);
    let record = |id: u32, random: &mut Rng| -> Record {
        let name = (0..random.u8(2..12)).map(|_| random.lowercase()).collect();
        let items = (0..random.u8(..6)).map(|_| (random.u16(..2000), random.u8(..))).collect();
        match [id, random.u32(..5), random.u32(..100), random.u32(..)].get(seed as usize % 5) {
            Some(&first) => (first, name, [random.f32(), random.f32(), 1.0], items, None),
            None => (id, "scout".into(), [1.0, 2.0, id as f32], vec![], None),
        }
    };
    let base: Vec<_> = (0..random.u32(20..80)).map(|id| record(id, random)).collect();
    let (mut next, one_in) = (base.clone(), random.u8(1..12));
    for changed in &mut next {
        match (random.u8(..one_in), random.u8(..8)) {
            (1.., _) => {}
            (_, 0) => changed.1.push('x'),
            (_, 1) => changed.3.insert(0, (1, 2)),
            (_, 2) => changed.4 = Some(3),
            (_, 3) => *changed = record(changed.0, random),
            _ => changed.2[1] += 1.0,
        }
    }
    for id in 100..random.u32(100..105) {
        let [at, other] = [(); 2].map(|()| random.u32(..next.len() as u32) as usize);
        match random.u8(..8) {
            0 => drop(next.remove(at)),
            1 => drop(next.swap_remove(at)),
            2 => next.insert(at, record(id, random)),
            3 => next.insert(at, next[other].clone()),
            4 => next[at] = record(id, random),
            5 => next.swap(at, other),
            6 => next[at.min(other)..at.max(other)].reverse(),
            _ => next.rotate_left(at),
        }
    }
    (base, next)
}

#[test]
fn no_delta_is_larger_than_in_release_1() {
    let released = include_str!("../golden/delta_lengths.txt")
        .split_whitespace()
        .map(|len| len.parse::<usize>().unwrap());
    assert_eq!(released.clone().count(), CASES as usize);
    for (seed, most) in (0..CASES).zip(released) {
        let (base, next) = case(seed);
        let bytes = delta::to_vec(&base, &next).unwrap();
        assert!(bytes.len() <= most, "seed {seed}: {} bytes, and not {most}", bytes.len());
        assert!(delta::from_slice(&base, &bytes).unwrap() == next, "seed {seed}");
    }
}
