//! Deltas of the game snapshot with a tenth of its entities moving, beside delta-pack.

use anyhow::{Result, ensure};
use delta_pack::{DeltaPack, IndexMap};
use gamecodec::delta::{self, Baseline};
use gamecodec::{Codec, GameCodec};
use gamecodec_bench::generated::seeded;
use gamecodec_bench::generated::snapshot::{self, ID_LIMIT, MAX_SPEED, WORLD_RADIUS};
use gamecodec_bench::table::{Table, time, verdict};
use gamecodec_bench::timer::{Job, Timer, job};

const MOVING: f64 = 0.1;
const TARGET: f64 = 0.15;

/// A world, and the same a tick later.
type Tick<T> = (T, T);

#[derive(GameCodec, PartialEq)]
struct Rounded {
    tick: u32,
    entities: Vec<RoundedEntity>,
}

#[derive(GameCodec, PartialEq)]
struct RoundedEntity {
    #[game(range = 0..ID_LIMIT)]
    id: u32,
    kind: snapshot::Kind,
    #[game(range = -WORLD_RADIUS..=WORLD_RADIUS, step = 0.01)]
    position: [f32; 3],
    #[game(range = -MAX_SPEED..=MAX_SPEED, step = 0.01)]
    velocity: [f32; 3],
    #[game(range = 0.0..=6.29, step = 0.01)]
    yaw: f32,
    #[game(range = 0..=100)]
    health: u8,
    #[game(range = 0..=300)]
    ammo: u16,
    #[game(range = 0..4)]
    team: u8,
    flags: snapshot::Flags,
    #[game(range = 0..ID_LIMIT)]
    target: Option<u32>,
}

fn rounded(world: &snapshot::Snapshot) -> Rounded {
    let entity = |entity: &snapshot::Entity| {
        let snapshot::Entity { id, kind, position, velocity, yaw, health, ammo, team, flags, target } =
            *entity;
        RoundedEntity { id, kind, position, velocity, yaw, health, ammo, team, flags, target }
    };
    Rounded { tick: world.tick, entities: world.entities.iter().map(entity).collect() }
}

/// The snapshot in delta-pack's types, as a list and as a map by id, with these attributes on its floats.
macro_rules! peer {
    ($module:ident $(, $float:meta)?) => {
        mod $module {
            use super::{DeltaPack, IndexMap, snapshot};

            #[derive(Clone, DeltaPack)]
            pub struct Entity {
                id: u64,
                #[delta_pack(range(min = 0, max = 5))]
                kind: u64,
                $(#[$float])? x: f32,
                $(#[$float])? y: f32,
                $(#[$float])? z: f32,
                $(#[$float])? vx: f32,
                $(#[$float])? vy: f32,
                $(#[$float])? vz: f32,
                $(#[$float])? yaw: f32,
                #[delta_pack(range(min = 0, max = 100))]
                health: u64,
                ammo: u64,
                #[delta_pack(range(min = 0, max = 3))]
                team: u64,
                on_ground: bool,
                crouching: bool,
                firing: bool,
                visible: bool,
                target: Option<u64>,
            }

            #[derive(Clone, DeltaPack)]
            pub struct Listed {
                tick: u64,
                entities: Vec<Entity>,
            }

            #[derive(Clone, DeltaPack)]
            pub struct Mapped {
                tick: u64,
                entities: IndexMap<u64, Entity>,
            }

            fn entity(entity: &snapshot::Entity) -> Entity {
                let snapshot::Entity { position: [x, y, z], velocity: [vx, vy, vz], yaw, flags, .. } = *entity;
                let snapshot::Flags { on_ground, crouching, firing, visible } = flags;
                let (id, kind, target) = (entity.id.into(), entity.kind as u64, entity.target.map(u64::from));
                let (health, ammo, team) = (entity.health.into(), entity.ammo.into(), entity.team.into());
                Entity {
                    id, kind, x, y, z, vx, vy, vz, yaw, health, ammo, team,
                    on_ground, crouching, firing, visible, target,
                }
            }

            pub fn listed(world: &snapshot::Snapshot) -> Listed {
                Listed { tick: world.tick.into(), entities: world.entities.iter().map(entity).collect() }
            }

            pub fn mapped(world: &snapshot::Snapshot) -> Mapped {
                let entry = |each: &snapshot::Entity| (each.id.into(), Entity { id: 0, ..entity(each) });
                Mapped { tick: world.tick.into(), entities: world.entities.iter().map(entry).collect() }
            }
        }
    };
}

peer!(exact);
peer!(precise, delta_pack(precision = 0.01));

/// The means of one tick.
struct Row {
    name: &'static str,
    full: f64,
    delta: f64,
    seconds: Vec<f64>,
}

impl Row {
    fn new(name: &'static str, full: usize, deltas: &[Vec<u8>], timer: Timer, jobs: &mut [Job<'_>]) -> Self {
        let (count, delta) = (deltas.len() as f64, deltas.iter().map(Vec::len).sum::<usize>() as f64);
        let seconds = timer.medians(jobs).iter().map(|seconds| seconds / count).collect();
        Self { name, full: full as f64 / count, delta: delta / count, seconds }
    }
}

fn convert<T>(ticks: &[Tick<snapshot::Snapshot>], form: fn(&snapshot::Snapshot) -> T) -> Vec<Tick<T>> {
    ticks.iter().map(|(base, next)| (form(base), form(next))).collect()
}

fn ours<T: GameCodec + PartialEq>(ticks: &[Tick<T>], timer: Timer) -> Result<[Row; 2]> {
    let (mut full, mut deltas, mut kept) = (0, Vec::new(), Vec::new());
    for (base, next) in ticks {
        let (whole, bytes) = (gamecodec::to_vec(next)?, delta::to_vec(base, next)?);
        ensure!(
            delta::from_slice(base, &bytes)? == gamecodec::from_slice(&whole)?,
            "a delta gave another value"
        );
        full += whole.len();
        deltas.push(bytes);
        kept.push((Baseline::new(base)?, Baseline::new(next)?));
    }
    let (plain, reused) = (|| ticks.iter().zip(&deltas), || kept.iter().zip(&deltas));
    let plain = &mut [
        job(|| plain().map(|((base, next), _)| delta::to_vec(base, next)).collect::<Vec<_>>()),
        job(|| plain().map(|((base, _), bytes)| delta::from_slice(base, bytes)).collect::<Vec<_>>()),
    ];
    let reused = &mut [
        job(|| reused().map(|((base, next), _)| delta::between(base, next)).collect::<Vec<_>>()),
        job(|| reused().map(|((base, _), bytes)| Codec::of(base).from_slice::<T>(bytes)).collect::<Vec<_>>()),
    ];
    Ok([
        Row::new("gamecodec", full, &deltas, timer, plain),
        Row::new("gamecodec, `between` baselines", full, &deltas, timer, reused),
    ])
}

fn theirs<T: DeltaPack>(name: &'static str, ticks: &[Tick<T>], timer: Timer) -> Row {
    let encode = || ticks.iter().map(|(base, next)| T::encode_diff(base, next)).collect::<Vec<_>>();
    let (deltas, full) = (encode(), ticks.iter().map(|(_, next)| next.encode().len()).sum());
    let decode = || {
        ticks.iter().zip(&deltas).map(|((base, _), bytes)| T::decode_diff(base, bytes)).collect::<Vec<_>>()
    };
    Row::new(name, full, &deltas, timer, &mut [job(encode), job(decode)])
}

/// Prints the rows, and returns whether the targets are met.
fn compare(title: &str, must_be_faster: bool, ours: [Row; 2], theirs: [Row; 2]) -> bool {
    let mut table = Table::new([title, "full bytes", "delta bytes", "share", "encode", "decode"]);
    for Row { name, full, delta, seconds } in ours.iter().chain(&theirs) {
        let sizes =
            [name.to_string(), format!("{full:.0}"), format!("{delta:.0}"), format!("{:.3}", delta / full)];
        table.row(sizes.into_iter().chain(seconds.iter().copied().map(time)));
    }
    let is_small = ours[0].delta <= TARGET * ours[0].full;
    let is_smaller = theirs.iter().all(|peer| ours[0].delta < peer.delta);
    println!("{table}\nat most {TARGET} of the full message: {}", verdict(is_small));
    println!("smaller than delta-pack: {}", verdict(is_smaller));
    let is_faster = theirs.iter().all(|peer| ours[1].seconds[0] < peer.seconds[0]);
    if must_be_faster {
        println!("`between` is faster than delta-pack: {}", verdict(is_faster));
    }
    println!();
    is_small && is_smaller && (is_faster || !must_be_faster)
}

/// Prints the tables, and returns whether the targets are met.
pub fn report(timer: Timer) -> Result<bool> {
    let mut rng = seeded(6);
    let tick = |base: snapshot::Snapshot| {
        let mut next = base.clone();
        next.advance(MOVING, &mut rng);
        (base, next)
    };
    let ticks: Vec<_> = snapshot::records().into_iter().map(tick).collect();
    let (list, map) = ("delta-pack, a list", "delta-pack, a map");
    let exact_met = compare(
        "exact floats",
        false,
        ours(&ticks, timer)?,
        [
            theirs(list, &convert(&ticks, exact::listed), timer),
            theirs(map, &convert(&ticks, exact::mapped), timer),
        ],
    );
    let rounded_met = compare(
        "floats to 0.01",
        true,
        ours(&convert(&ticks, rounded), timer)?,
        [
            theirs(list, &convert(&ticks, precise::listed), timer),
            theirs(map, &convert(&ticks, precise::mapped), timer),
        ],
    );
    Ok(exact_met && rounded_met)
}
