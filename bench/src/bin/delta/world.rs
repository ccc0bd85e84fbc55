//! A world of entities with strings and lists, of which a tenth change in a tick while a few come and go.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Result, ensure};
use gamecodec::delta::{self, Baseline, Receiver, Sender};
use gamecodec::{Codec, ErrorKind, GameCodec};
use gamecodec_bench::allocations;
use gamecodec_bench::generated::{Rng, seeded};
use gamecodec_bench::table::{Table, ratio, thousands, time, verdict};
use gamecodec_bench::timer::{Timer, job};
use rand::RngExt;
use rand::seq::IteratorRandom;

const ENTITIES: u32 = 500;
const TICKS: usize = 16;
const CLIENTS: u64 = 64;
const BUDGET: usize = 1200;

#[derive(GameCodec, Clone, PartialEq)]
struct Entity {
    id: u32,
    name: String,
    #[game(range = -512.0..=512.0, step = 0.01)]
    position: [f32; 3],
    velocity: [f32; 3],
    #[game(range = 0..=100)]
    health: u8,
    is_visible: bool,
    state: State,
    inventory: Vec<Item>,
    tags: Vec<String>,
}

#[derive(GameCodec, Clone, PartialEq)]
enum State {
    Idle,
    Moving { heading: f32 },
    Attacking(u32),
}

#[derive(GameCodec, Clone, PartialEq)]
struct Item {
    kind: u16,
    count: u8,
}

type World = BTreeMap<u32, Entity>;

fn word(rng: &mut Rng) -> String {
    (0..rng.random_range(4..14)).map(|_| rng.random_range('a'..='z')).collect()
}

fn item(rng: &mut Rng) -> Item {
    Item { kind: rng.random_range(0..2000), count: rng.random_range(1..50) }
}

fn state(rng: &mut Rng) -> State {
    match rng.random_range(0..3) {
        0 => State::Idle,
        1 => State::Moving { heading: rng.random() },
        _ => State::Attacking(rng.random_range(0..ENTITIES)),
    }
}

fn entity(id: u32, rng: &mut Rng) -> (u32, Entity) {
    let entity = Entity {
        id,
        name: word(rng),
        position: [(); 3].map(|()| rng.random_range(-400.0..400.0)),
        velocity: [(); 3].map(|()| rng.random_range(-5.0..5.0)),
        health: rng.random_range(20..=100),
        is_visible: rng.random(),
        state: state(rng),
        inventory: (0..rng.random_range(0..8)).map(|_| item(rng)).collect(),
        tags: (0..rng.random_range(0..3)).map(|_| word(rng)).collect(),
    };
    (id, entity)
}

/// A world of `count` entities at each of some ticks.
fn ticks(count: u32) -> Vec<World> {
    let rng = &mut seeded(7);
    let (mut world, mut ids): (World, _) = ((0..count).map(|id| entity(id, rng)).collect(), count..);
    let advance = |_| {
        for entity in world.values_mut() {
            if rng.random_bool(0.1) {
                entity.position = [0, 1, 2].map(|axis| entity.position[axis] + entity.velocity[axis] / 30.0);
                match rng.random_range(0..20) {
                    0..4 => entity.health = entity.health.saturating_sub(3),
                    4..6 => entity.velocity[0] += rng.random::<f32>(),
                    6 => entity.inventory.push(item(rng)),
                    7 => entity.inventory.iter_mut().take(1).for_each(|item| item.count += 1),
                    8 => entity.state = state(rng),
                    _ => {}
                }
            }
        }
        for id in ids.by_ref().take(count as usize / 150) {
            world.keys().copied().choose(rng).and_then(|leaving| world.remove(&leaving));
            world.extend([entity(id, rng)]);
        }
        world.clone()
    };
    (0..=TICKS).map(advance).collect()
}

const MEASURES: [(&str, f64); 5] = [
    ("`between`, over a full encode", 0.75),
    ("`delta::to_vec`, over a full encode", 4.0),
    ("applying to a `Baseline`, over a full decode", 1.5),
    ("`delta::from_slice`, over a full decode", f64::INFINITY),
    ("a baseline's memory, over the code's length", 2.5),
];

/// The ratios of `MEASURES`, and then the sizes and times that they rest on.
fn measure<T: GameCodec + PartialEq>(ticks: &[T], timer: Timer) -> Result<([f64; 5], [String; 5])> {
    let (kept, used) =
        allocations::measure(|| ticks.iter().map(Baseline::new).collect::<Result<Vec<_>, _>>());
    let (kept, codes) = (kept?, ticks.iter().map(gamecodec::to_vec).collect::<Result<Vec<_>, _>>()?);
    let between = || kept.windows(2).map(|pair| delta::between(&pair[0], &pair[1]));
    let deltas = between().collect::<Result<Vec<_>, _>>()?;
    for ((base, bytes), code) in ticks.iter().zip(&deltas).zip(&codes[1..]) {
        ensure!(
            delta::from_slice(base, bytes)? == gamecodec::from_slice(code)?,
            "a delta gave another value"
        );
    }
    let seconds = timer.medians(&mut [
        job(|| ticks[1..].iter().for_each(|next| keep(gamecodec::to_vec(next)))),
        job(|| codes[1..].iter().for_each(|code| keep(gamecodec::from_slice::<T>(code)))),
        job(|| between().for_each(keep)),
        job(|| ticks.windows(2).for_each(|pair| keep(delta::to_vec(&pair[0], &pair[1])))),
        job(|| {
            kept.iter().zip(&deltas).for_each(|(base, bytes)| keep(Codec::of(base).from_slice::<T>(bytes)))
        }),
        job(|| ticks.iter().zip(&deltas).for_each(|(base, bytes)| keep(delta::from_slice(base, bytes)))),
    ]);
    let [full, delta] = [&codes, &deltas].map(|all| all.iter().map(Vec::len).sum::<usize>());
    let (encode, decode, memory) = (seconds[0], seconds[1], used.kept_bytes as f64 / full as f64);
    let ratios = [seconds[2] / encode, seconds[3] / encode, seconds[4] / decode, seconds[5] / decode, memory];
    let [encode, decode, between] = [encode, decode, seconds[2]].map(|seconds| time(seconds / TICKS as f64));
    Ok((ratios, [thousands(full / codes.len()), thousands(delta / TICKS), encode, decode, between]))
}

fn keep<T>(result: T) {
    drop(std::hint::black_box(result));
}

/// The median time of one `update`, and of a `send` and an `acknowledge` for each client. The acknowledgements of
/// client n take `1 + n % delays` ticks.
fn sender_tick(ticks: &[World], delays: u64, budget: usize) -> Result<f64> {
    let mut sender = Sender::new().with_budget(budget);
    let mut receivers: Vec<_> =
        (0..delays).map(|_| (Receiver::<World>::new(), Vec::<Vec<u8>>::new())).collect();
    let mut samples = Vec::new();
    // The world goes back and forth through its ticks.
    for world in ticks.iter().chain(ticks[1..TICKS].iter().rev()).cycle().take(12 * TICKS) {
        let start = cpu_time::ThreadTime::now();
        sender.update(world)?;
        let mut packets = Vec::new();
        for client in 0..CLIENTS {
            let delay = (client % delays) as usize;
            if let Some(ack) = receivers[delay].1.iter().nth_back(delay) {
                sender.acknowledge(client, ack)?;
            }
            packets.push(sender.send(client)?);
        }
        samples.push(start.elapsed().as_secs_f64());
        for ((receiver, acks), packet) in receivers.iter_mut().zip(&packets) {
            receiver.receive(packet).map(drop).or_else(|error| match error.kind() {
                // The parts of a state are repeated until it is acknowledged.
                ErrorKind::Incomplete | ErrorKind::Stale => Ok(()),
                _ => Err(error),
            })?;
            acks.push(receiver.ack());
        }
    }
    samples.sort_by(f64::total_cmp);
    Ok(samples[samples.len() / 2])
}

/// Prints the tables, and returns whether the targets are met.
pub fn report(timer: Timer) -> Result<bool> {
    let (worlds, large) = (ticks(ENTITIES), ticks(10 * ENTITIES));
    let listed = |worlds: &[World]| -> Vec<Vec<_>> {
        worlds.iter().map(|world| world.values().cloned().collect()).collect()
    };
    let hashed: Vec<HashMap<_, _>> = worlds.iter().map(|world| world.clone().into_iter().collect()).collect();
    let few = Timer { rounds: timer.rounds.div_ceil(5), ..timer };
    let forms = [
        measure(&worlds, timer)?,
        measure(&hashed, timer)?,
        measure(&listed(&worlds), timer)?,
        measure(&large, few)?,
        measure(&listed(&large), few)?,
    ];
    let mut table =
        Table::new(["", "`BTreeMap`", "`HashMap`", "`Vec`", "`BTreeMap` × 10", "`Vec` × 10", "target"]);
    let mut is_met = true;
    for (row, name) in
        ["full bytes", "delta bytes", "full encode", "full decode", "`between`"].into_iter().enumerate()
    {
        table.row([name].into_iter().chain(forms.iter().map(|form| form.1[row].as_str())));
    }
    for (row, (name, target)) in MEASURES.into_iter().enumerate() {
        is_met &= forms[..3].iter().all(|form| form.0[row] <= target);
        let cells =
            forms.iter().map(|form| form.0[row]).chain(target.is_finite().then_some(target)).map(ratio);
        table.row([name.to_owned()].into_iter().chain(cells));
    }
    println!("{table}\ntargets: {}\n", verdict(is_met));

    let mut table = Table::new([format!("a tick of `Sender`, {CLIENTS} clients"), "time".to_owned()]);
    for (name, delays, budget) in [
        ("all on one base", 1, usize::MAX),
        ("round trips of 1 to 8 ticks", 8, usize::MAX),
        ("the same, most of them over a budget of 1,200 bytes", 8, BUDGET),
    ] {
        table.row([name.to_owned(), time(sender_tick(&worlds, delays, budget)?)]);
    }
    println!("{table}");
    Ok(is_met)
}
