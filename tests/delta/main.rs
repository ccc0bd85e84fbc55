//! Deltas between baselines, and the sender and the receiver. `tests/evolution` has the bits of each edit.

mod baselines;
mod budget;
mod explain;
mod limits;
mod lists;
mod network;
mod numbers;
mod packets;
mod raw_bits;
mod sizes;

use std::collections::BTreeMap;

use fastrand::Rng;
use gamecodec::GameCodec;

#[global_allocator]
static ALLOCATOR: mockalloc::Mockalloc<std::alloc::System> = mockalloc::Mockalloc(std::alloc::System);

#[derive(GameCodec, Clone, Debug, Default, PartialEq)]
struct World {
    tick: u32,
    entities: BTreeMap<u32, Entity>,
    log: Vec<String>,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Entity {
    /// The tick at which it last changed.
    changed: u32,
    #[game(len = ..40)]
    name: String,
    position: [f32; 2],
    #[game(usually = 100, range = 0..=100)]
    health: u8,
    items: Vec<(u16, bool)>,
    target: Option<u32>,
}

impl World {
    fn new(entities: u32, random: &mut Rng) -> Self {
        let entities = (0..entities).map(|id| (7 * id, Entity::new(0, random))).collect();
        Self { entities, ..Self::default() }
    }

    /// Changes one entity in `one_in`, and now and then adds or removes one.
    fn advance(&mut self, one_in: u32, random: &mut Rng) {
        self.tick += 1;
        for entity in self.entities.values_mut() {
            if random.u32(..one_in) == 0 {
                entity.changed = self.tick;
                entity.position[random.usize(..2)] += random.f32();
                match random.u8(..12) {
                    0 => entity.health = random.u8(95..=100),
                    1 => entity.items.push((random.u16(..), false)),
                    2 | 3 => drop(entity.items.pop()),
                    4 => entity.target = random.bool().then(|| random.u32(..500)),
                    _ => {}
                }
            }
        }
        if random.u8(..3) == 0 {
            let leaving = random.choice(self.entities.keys().copied());
            leaving.and_then(|id| self.entities.remove(&id));
            self.entities.insert(100_000 + self.tick * 7919 % 100_003, Entity::new(self.tick, random));
        }
        if random.u8(..20) == 0 {
            self.log.push(format!("at {}", self.tick));
            self.log.drain(..self.log.len().saturating_sub(3));
        }
    }
}

impl Entity {
    fn new(changed: u32, random: &mut Rng) -> Self {
        Self {
            changed,
            name: (0..random.usize(3..14)).map(|_| random.lowercase()).collect(),
            position: [random.f32(), random.f32()],
            health: 100,
            items: (0..random.usize(..5)).map(|_| (random.u16(..), random.bool())).collect(),
            target: None,
        }
    }
}
