//! What is sent when not all of it fits.

use std::collections::BTreeMap;
use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::delta::{Entry, Receiver, Sender};
use gamecodec::{ErrorKind, GameCodec};

use crate::World;

/// A sender and a receiver with no loss and no delay.
struct Pair<T>(Sender<T>, Receiver<T>, usize);

impl<T: GameCodec + PartialEq + Debug> Pair<T> {
    fn new(budget: usize) -> Self {
        Self(Sender::new().with_budget(budget), Receiver::new(), budget)
    }

    fn tick(&mut self, state: &T, priority: impl FnMut(&Entry) -> f32) -> Option<T> {
        self.0.update(state).unwrap();
        let packet = self.0.send_by(0, priority).unwrap();
        assert!(packet.len() <= self.2);
        let got = self.1.receive(&packet).map_err(|error| assert_eq!(error.kind(), ErrorKind::Incomplete));
        self.0.acknowledge(0, &self.1.ack()).unwrap();
        got.ok()
    }

    /// The states on the way to `state`, and how many packets it took.
    fn converge(&mut self, state: &T) -> (Vec<T>, usize) {
        let mut seen = Vec::new();
        for packets in 1..1000 {
            seen.extend(self.tick(state, |_| 1.0));
            if seen.last() == Some(state) {
                return (seen, packets);
            }
        }
        panic!("it does not converge");
    }
}

#[test]
fn a_late_joiner_gets_what_matters_most_first_in_full_packets() {
    let (world, mut pair) = (World::new(500, &mut Rng::with_seed(1)), Pair::new(1200));
    let first = pair.tick(&world, |entry| entry.key::<u32>().unwrap() as f32).unwrap();
    assert!(first.entities.len() > 30);
    assert!(first.entities.iter().rev().eq(world.entities.iter().rev().take(first.entities.len())));
    let whole = gamecodec::to_vec(&world).unwrap().len();
    assert!(pair.converge(&world).1 <= whole * 13 / 10 / 1200, "{whole}");
}

#[test]
fn a_client_that_is_behind_catches_up_as_soon_as_all_fits() {
    let rows =
        |count: u32| (0..count).map(|id| (id, format!("row {id} of many"))).collect::<BTreeMap<_, _>>();
    let mut pair = Pair::new(200);
    let held = pair.tick(&rows(500), |_| 1.0).unwrap().len() as u32;
    assert!((5..20).contains(&held), "{held}");
    assert_eq!(pair.tick(&rows(held + 3), |_| 1.0), Some(rows(held + 3)));
    assert_eq!(pair.tick(&rows(held + 4), |_| panic!("all fits")), Some(rows(held + 4)));

    // No entry differs from what it has.
    let part = pair.tick(&rows(500), |_| 1.0).unwrap();
    assert!(part.len() < 500);
    assert_eq!(pair.tick(&part, |_| panic!("none differs")), Some(part));
}

/// How often each of 20 entries is brought up to date in 1,000 packets, while all keep changing.
fn updates<T>(priorities: &[f32], entries: fn(&T) -> Vec<(u8, u64)>) -> [u32; 20]
where
    T: GameCodec + PartialEq + Debug + FromIterator<(u8, u64)>,
{
    let (mut pair, mut random, mut updates) = (Pair::<T>::new(60), Rng::with_seed(2), [0; 20]);
    let mut seen = BTreeMap::new();
    for _ in 0..1000 {
        let state = (0..20).map(|id| (id, random.u64(1 << 63..))).collect();
        let got = pair.tick(&state, |entry| priorities.get(entry.index()).copied().unwrap_or(1.0)).unwrap();
        for (id, value) in entries(&got) {
            updates[usize::from(id)] += u32::from(seen.insert(id, value) != Some(value));
        }
    }
    updates
}

#[test]
fn entries_are_sent_in_proportion_to_their_priorities_and_none_starves() {
    let priorities = [f32::NAN, 0.0, -1.0, 3.0, 2.0, 1.5, 0.5, 0.25];
    let of_map = updates::<BTreeMap<_, _>>(&priorities, |map| map.clone().into_iter().collect());
    for updates in [of_map, updates(&priorities, Vec::clone)] {
        assert!(updates[..3].iter().all(|count| (10..20).contains(count)), "{updates:?}");
        let usual = updates[8..].iter().sum::<u32>() as f32 / 12.0;
        assert!(usual > 200.0, "{updates:?}");
        for (&count, priority) in updates.iter().zip(priorities.into_iter().chain([1.0; 12])).skip(3) {
            assert!((count as f32 / usual / priority - 1.0).abs() < 0.05, "{updates:?}");
        }
    }
}

#[test]
fn a_priority_beyond_every_packet_is_not_saved_up() {
    let (mut pair, mut random, mut count, mut last) = (Pair::new(60), Rng::with_seed(3), 0, None);
    for tick in 0..200 {
        let state: BTreeMap<u8, u64> = (0..20).map(|id| (id, random.u64(..))).collect();
        let got =
            pair.tick(&state, |entry| if tick < 100 && entry.index() == 0 { 1e6 } else { 1.0 }).unwrap();
        let is_new = last.replace(got[&0]) != Some(got[&0]);
        assert!(is_new || tick >= 100);
        count += u32::from(is_new && tick >= 100);
    }
    assert!((15..35).contains(&count), "{count}");
}

#[test]
fn a_list_and_two_collections_are_divided_too() {
    let rows = |from: u32| (from..from + 60).map(|id| (id, format!("row {id} of many"))).collect::<Vec<_>>();
    let (mut pair, mut asked) = (Pair::new(200), BTreeMap::new());
    let state = (rows(0), 7u8, rows(1000));
    let first = pair.tick(&state, |entry| {
        asked.insert((entry.collection(), entry.index()), entry.key::<u64>().unwrap());
        assert_eq!(entry.key::<String>().unwrap_err().kind(), ErrorKind::Invalid);
        entry.collection() as f32
    });
    assert!(first.is_some_and(|(low, field, high)| low.is_empty() && field == 7 && high.len() > 5));
    assert_eq!((asked.len(), asked[&(0, 5)], asked[&(1, 5)]), (120, 5, 1005));
    for (low, _, high) in pair.converge(&(rows(30), 8, rows(2000))).0 {
        assert!(low.iter().chain(&high).all(|(id, text)| *text == format!("row {id} of many")));
    }
}

#[test]
fn what_cannot_be_divided_goes_in_parts() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(validate = |team: &Team| if team.0.len() == 40 { Ok(()) } else { Err("a team has 40") })]
    struct Team(Vec<String>);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Counted {
        count: u8,
        #[game(len = count)]
        names: Vec<String>,
    }

    let names = || (0..40).map(|n| format!("player number {n}")).collect::<Vec<_>>();
    assert_eq!(Pair::new(100).converge(&Team(names())).0.len(), 1);
    assert_eq!(Pair::new(100).converge(&Counted { count: 40, names: names() }).0.len(), 1);
    assert_eq!(Pair::new(100).converge(&vec![200u8; 850]).1, 11);
    let (seen, _) = Pair::new(100).converge(&vec!["a".to_owned(), "long ".repeat(200), "b".to_owned()]);
    assert_eq!(seen.iter().map(Vec::len).collect::<Vec<_>>(), [1, 2, 3]);
    assert!(Pair::new(100).converge(&("long ".repeat(200), names())).0.len() > 1);
}

#[test]
fn a_budget_with_no_room_is_an_error() {
    let mut sender = Sender::new().with_budget(15);
    assert_eq!(sender.send(0).unwrap_err().kind(), ErrorKind::OutOfDomain);
    sender.update(&7u8).unwrap();
    assert_eq!(sender.send(0).unwrap_err().kind(), ErrorKind::BufferFull);
}

#[test]
fn a_budget_with_no_room_for_a_part_names_both_lengths() {
    let mut sender = Sender::new().with_budget(10);
    sender.update(&true).unwrap();
    let message = sender.send(0).unwrap_err().to_string();
    assert_eq!(message, "a budget of 10 bytes is too small to send 16 bytes in parts");
}
