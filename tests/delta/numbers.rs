//! Lists of numbers have ways of their own through a delta, which must choose the edits that any other list gets.

use fastrand::Rng;
use gamecodec::GameCodec;
use gamecodec::delta::{self, Baseline};

fn checked<T: GameCodec + PartialEq>(base: &T, next: &T) -> Vec<u8> {
    let bytes = delta::to_vec(base, next).unwrap();
    assert!(delta::from_slice(base, &bytes).unwrap() == *next);
    assert!(delta::between(&Baseline::new(base).unwrap(), &Baseline::new(next).unwrap()).unwrap() == bytes);
    bytes
}

/// A number in a tuple has the same bits in a delta, and takes the general way.
fn assert_as_in_tuples<T: GameCodec + PartialEq + Copy>(number: fn(&mut Rng) -> T) {
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let base: Vec<T> = (0..random.u32(..300)).map(|_| number(random)).collect();
        let mut next = base.clone();
        for _ in 0..random.u8(..6) {
            let at = random.u32(..=next.len() as u32) as usize;
            let end = next.len().min(at + random.u32(..12) as usize);
            match random.u8(..4) {
                0 => next.rotate_left(at),
                _ => drop(next.splice(at..end, (0..random.u8(..12)).map(|_| number(random)))),
            }
        }
        let in_tuples = |list: &[T]| list.iter().map(|&number| (number,)).collect::<Vec<_>>();
        assert_eq!(checked(&base, &next), checked(&in_tuples(&base), &in_tuples(&next)), "seed {seed}");
    }
}

#[test]
fn numbers_get_the_edits_of_other_elements() {
    assert_as_in_tuples(|random| random.u8(..));
    assert_as_in_tuples(Rng::bool);
    assert_as_in_tuples(|random| random.i32(-500..500));
    assert_as_in_tuples(|random| random.f32() - 0.5);
    assert_as_in_tuples(|random| random.u64(..) >> random.u8(7..64));
}

#[test]
fn a_number_that_is_followed_by_another_is_not_the_whole_element() {
    let base: Vec<Option<u8>> = (0..60).map(|n| (n % 5 == 4).then_some(n)).collect();
    for at in 0..base.len() {
        let mut next = base.clone();
        next[at] = Some(next[at].unwrap_or(0) + 1);
        assert!(checked(&base, &next).len() <= 5);
        next.splice(at..at, [None, None, Some(7), None]);
        checked(&base, &next);
    }
}

#[test]
fn long_lists_of_bytes_cost_what_is_new_in_them() {
    let random = &mut Rng::with_seed(1);
    let mut noise = |count: usize| (0..count).map(|_| random.u8(..)).collect::<Vec<_>>();
    let (rows, bytes): (Vec<_>, _) = ((0..1000).map(|_| noise(3)).collect(), noise(45_000));
    let rotated = [&bytes[15_000..], &bytes[..15_000]].concat();
    assert!((15_000..15_012).contains(&checked(&bytes, &rotated).len()));

    let mut among = rows.clone();
    among[500] = bytes.clone();
    among.remove(3);
    assert!((45_000..45_016).contains(&checked(&rows, &among).len()));
    assert!(checked(&among, &rows).len() <= 20);
    assert!((45_000..45_008).contains(&checked(&rows, &vec![bytes]).len()));
}
