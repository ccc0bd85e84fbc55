//! A player of values needs nothing but the public seam.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use gamecodec::player::{Budget, Question, ValueSink, ValueSource};
use gamecodec::{Codec, ErrorKind, GameCodec, Place, Result};

/// Counts the leaves of each field.
#[derive(Default)]
struct LeafCounts {
    places: Vec<Place>,
    counts: BTreeMap<String, usize>,
    runs: usize,
}

impl LeafCounts {
    fn add(&mut self, count: usize) -> Result<()> {
        let fields = self.places.iter().filter(|place| matches!(place, Place::Field { .. }));
        *self.counts.entry(fields.map(Place::to_string).collect()).or_default() += count;
        Ok(())
    }
}

impl ValueSink for LeafCounts {
    fn enter(&mut self, place: Place) -> Result<()> {
        self.places.push(place);
        Ok(())
    }

    fn leave(&mut self) -> Result<()> {
        self.places.pop();
        Ok(())
    }

    fn number(&mut self, _: &Question, _: u128) -> Result<()> {
        self.add(1)
    }

    fn text(&mut self, _: &str) -> Result<()> {
        self.add(1)
    }

    fn bits(&mut self, _: u64, _: u32) {}

    fn numbers(&mut self, _: &Question, indices: impl ExactSizeIterator<Item = u64>) -> Option<Result<()>> {
        self.runs += 1;
        Some(self.add(indices.len()))
    }
}

#[derive(GameCodec, Debug, PartialEq)]
#[game(extensible)]
struct Unit {
    #[game(ascii, len = 1..=8)]
    name: String,
    #[game(usually = 100)]
    health: u8,
    path: Vec<i16>,
    tags: BTreeSet<String>,
    #[game(since = 1, range = 0.0..=1.0, step = 0.25)]
    morale: f32,
}

#[test]
fn a_new_player_hears_every_kind_of_game() {
    let unit = |health, path: &[i16]| Unit {
        name: "ada".into(),
        health,
        path: path.into(),
        tags: ["a".into(), "b".into()].into(),
        morale: 0.5,
    };
    let mut player = LeafCounts::default();
    Codec::new().to_values(&[unit(100, &[1, -2, 3]), unit(7, &[])], &mut player).unwrap();
    let counts: Vec<_> = player.counts.iter().map(|(path, &count)| (path.as_str(), count)).collect();
    assert_eq!(counts, [(".health", 3), (".morale", 2), (".name", 2), (".path", 5), (".tags", 6)]);
    assert_eq!(player.runs, 2);
}

/// Gives these numbers, as runs where it may, and one string.
struct Answers(VecDeque<u64>, &'static str);

impl ValueSource for Answers {
    fn number(&mut self, _: &Question) -> Result<u128> {
        self.0.pop_front().map(u128::from).ok_or(ErrorKind::Truncated.into())
    }

    fn text(&mut self, _: &Budget) -> Result<String> {
        Ok(self.1.into())
    }

    fn bits(&mut self, _: u32) -> Result<u64> {
        Ok(0)
    }

    fn numbers(
        &mut self,
        _: &Question,
        count: usize,
        each: impl FnMut(u64) -> Result<()>,
    ) -> Option<Result<()>> {
        Some(self.0.drain(..count.min(self.0.len())).try_for_each(each))
    }
}

#[test]
fn a_source_cannot_make_an_invalid_value() {
    let unit = |numbers: &[u64], text| {
        let mut source = Answers(numbers.iter().copied().collect(), text);
        Codec::new().from_values::<Unit>(&mut source).map_err(|error| error.kind())
    };
    let expected =
        Unit { name: "a".into(), health: 9, path: vec![-1, 1], tags: ["a".into()].into(), morale: 1.0 };
    assert_eq!(unit(&[1, 9, 2, 1, 2, 1, 4], "a"), Ok(expected));
    assert_eq!(unit(&[1, 9, 2, 1, 2, 1, 5], "a"), Err(ErrorKind::Invalid), "a step past the last");
    assert_eq!(unit(&[1, 9, 2, 1, 1 << 16, 1, 4], "a"), Err(ErrorKind::Invalid), "too wide, in a run");
    assert_eq!(unit(&[1, 9, 2, 1, 2, 1, 4], "é"), Err(ErrorKind::Invalid), "not ASCII");
    assert_eq!(unit(&[1, 9, 2, 1, 2, 2, 4], "a"), Err(ErrorKind::Invalid), "a repeated member");
    assert_eq!(unit(&[1, 9, 2, 1], "a"), Err(ErrorKind::Truncated), "a run that ends early");
    assert_eq!(unit(&[1, 9, 1 << 30], "a"), Err(ErrorKind::Limit));
}
