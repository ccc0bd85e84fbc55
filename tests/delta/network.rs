//! A seeded simulation of a bad network, checked at each tick against what was sent.

use std::collections::HashMap;

use fastrand::Rng;
use gamecodec::ErrorKind::{self, Damaged, Incomplete, MissingBase, Stale};
use gamecodec::delta::{Receiver, Sender};

use crate::World;

/// One direction. It loses, repeats, delays and damages what it carries.
#[derive(Default)]
struct Link(Vec<(u32, Vec<u8>)>);

impl Link {
    fn send(&mut self, now: u32, mut bytes: Vec<u8>, random: &mut Rng) {
        if random.u8(..50) == 0 {
            let at = random.usize(..bytes.len());
            if random.bool() { bytes[at] ^= 1 << random.u8(..8) } else { bytes.truncate(at) }
        }
        for _ in 0..[0, 1, 1, 1, 2][random.usize(..5)] {
            let delay = if random.u8(..100) == 0 { random.u32(..300) } else { random.u32(1..5) };
            self.0.push((now + delay, bytes.clone()));
        }
    }

    fn arrivals(&mut self, now: u32) -> Vec<Vec<u8>> {
        self.0.extract_if(.., |(due, _)| *due <= now).map(|(_, bytes)| bytes).collect()
    }
}

#[derive(Default)]
struct Client {
    receiver: Receiver<World>,
    down: Link,
    up: Link,
    world: Option<World>,
}

/// Client 2 sees only the entities with even ids.
fn view(world: &World, client: u64) -> World {
    let mut view = world.clone();
    view.entities.retain(|id, _| client != 2 || id % 2 == 0);
    view
}

/// Each part of `got` is as it was in some state up to its tick.
fn assert_made_of_sent_entries(got: &World, history: &[World], client: u64) {
    for (id, entity) in &got.entities {
        assert!(entity.changed <= got.tick && (client != 2 || id % 2 == 0));
        assert_eq!(history[entity.changed as usize].entities.get(id), Some(entity));
    }
    for line in &got.log {
        assert_eq!(history[line[3..].parse::<usize>().unwrap()].log.last(), Some(line));
    }
}

/// Runs for `ticks`, and then until all have the world at rest. Returns how often each outcome was seen.
fn simulate(
    seed: u64,
    ticks: u32,
    budget: Option<usize>,
    has_restarts: bool,
) -> HashMap<Option<ErrorKind>, u32> {
    let random = &mut Rng::with_seed(seed);
    let new_sender = || Sender::<World>::new().with_budget(budget.unwrap_or(usize::MAX));
    let (mut sender, mut clients) = (new_sender(), [(); 3].map(|()| Client::default()));
    let (mut history, mut outcomes) = (vec![World::new(30, random)], HashMap::new());
    for now in 0..ticks + 3000 {
        let mut world = history.last().unwrap().clone();
        if now < ticks {
            world.advance(10, random);
            history.push(world.clone());
        } else if clients.iter().zip(0..).all(|(client, id)| client.world == Some(view(&world, id))) {
            return outcomes;
        }
        let is_restart = |random: &mut Rng| has_restarts && now < ticks && random.u32(..250) == 0;
        if is_restart(random) {
            sender = new_sender();
        }
        sender.update(&world).unwrap();
        sender.update_view(2, &view(&world, 2)).unwrap();
        for (client, id) in clients.iter_mut().zip(0..) {
            if is_restart(random) {
                (client.receiver, client.world) = (Receiver::new(), None);
            }
            // Client 1 joins late, and is later cut off for longer than the history.
            if id == 1 && now < 100 {
                continue;
            }
            let packet = sender.send_by(id, |entry| (entry.index() % 4) as f32).unwrap();
            assert!(packet.len() <= budget.unwrap_or(usize::MAX));
            if id != 1 || !(400..600).contains(&now) {
                client.down.send(now, packet, random);
            }
            for packet in client.down.arrivals(now) {
                let outcome = client.receiver.receive(&packet);
                *outcomes.entry(outcome.as_ref().err().map(|error| error.kind())).or_default() += 1;
                client.up.send(now, client.receiver.ack(), random);
                let Ok(got) = outcome else { continue };
                match budget {
                    None => assert_eq!(got, view(&history[got.tick as usize], id)),
                    Some(_) => assert_made_of_sent_entries(&got, &history, id),
                }
                if let Some(before) = client.world.as_ref().filter(|_| !has_restarts) {
                    assert!(before.tick <= got.tick);
                    for (id, entity) in &before.entities {
                        let is_gone = || !history[got.tick as usize].entities.contains_key(id);
                        assert!(
                            got.entities.get(id).map_or_else(is_gone, |new| new.changed >= entity.changed)
                        );
                    }
                }
                client.world = Some(got);
            }
            for ack in client.up.arrivals(now) {
                assert!(sender.acknowledge(id, &ack).err().is_none_or(|error| error.kind() == Damaged));
            }
        }
    }
    panic!("the clients did not converge: {outcomes:?}");
}

#[track_caller]
fn assert_outcomes(outcomes: HashMap<Option<ErrorKind>, u32>, states: u32, errors: &[ErrorKind]) {
    assert!(outcomes[&None] >= states, "{outcomes:?}");
    assert!(errors.iter().all(|&kind| outcomes.contains_key(&Some(kind))), "{outcomes:?}");
    assert!(outcomes.keys().flatten().all(|kind| [Stale, Damaged, MissingBase, Incomplete].contains(kind)));
}

#[test]
fn each_state_is_one_that_was_sent() {
    assert_outcomes(simulate(1, 2000, None, false), 2000, &[Stale, Damaged]);
}

#[test]
fn either_side_may_restart() {
    assert_outcomes(simulate(2, 3000, None, true), 3000, &[Stale, Damaged, MissingBase]);
}

#[test]
fn under_a_budget_each_entry_was_sent_and_none_goes_back() {
    assert_outcomes(simulate(3, 2000, Some(150), false), 2000, &[Stale, Damaged]);
}

#[test]
fn a_budget_too_small_for_an_entry_with_restarts() {
    assert_outcomes(simulate(4, 2000, Some(45), true), 300, &[Stale, Damaged, MissingBase, Incomplete]);
}

#[test]
fn the_counter_wraps_and_a_packet_from_a_lap_ago_gives_no_wrong_value() {
    let (mut sender, mut receiver, mut old) =
        (Sender::new(), Receiver::<(u32, u64)>::new(), Vec::<Vec<u8>>::new());
    for tick in 0..70_000u32 {
        let state = (tick, u64::MAX - u64::from(tick));
        sender.update(&state).unwrap();
        let packet = sender.send(0).unwrap();
        if tick > 65_536 {
            assert_eq!(receiver.receive(&old[tick as usize - 65_536]).unwrap_err().kind(), MissingBase);
        }
        assert_eq!(receiver.receive(&packet).unwrap(), state);
        sender.acknowledge(0, &receiver.ack()).unwrap();
        old.push(packet);
    }
}

#[test]
fn a_client_that_missed_over_half_a_lap_catches_up() {
    let (mut sender, mut receiver) = (Sender::new(), Receiver::<u32>::new());
    let mut outcomes = Vec::new();
    for tick in 0..40_003u32 {
        sender.update(&tick).unwrap();
        let packet = sender.send(0).unwrap();
        if !(1..40_000).contains(&tick) {
            outcomes.push(receiver.receive(&packet).map_err(|error| error.kind()));
            sender.acknowledge(0, &receiver.ack()).unwrap();
        }
    }
    assert_eq!(outcomes, [Ok(0), Err(Stale), Ok(40_001), Ok(40_002)]);
}
