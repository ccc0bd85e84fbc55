//! The world of the game example, which the page in `bindings/js/example` also shows.

use std::collections::BTreeMap;

use fastrand::Rng;
use gamecodec::GameCodec;
use gamecodec::games::radians;

#[derive(GameCodec, Debug, PartialEq)]
pub struct World {
    pub entities: BTreeMap<u16, Entity>,
}

#[derive(GameCodec, Debug, PartialEq)]
pub struct Entity {
    #[game(range = -512.0..=512.0, step = 0.01)]
    pub position: [f32; 2],
    #[game(with = radians::<8>())]
    pub heading: f32,
    #[game(range = 0..=100)]
    pub health: u8,
}

fn spawn(random: &mut Rng) -> Entity {
    let position = [(); 2].map(|()| 800.0 * (random.f32() - 0.5));
    Entity { position, heading: 6.0 * random.f32(), health: 100 }
}

impl World {
    pub fn new(random: &mut Rng) -> Self {
        Self { entities: (0..600).map(|id| (id, spawn(random))).collect() }
    }

    /// Moves a tenth of the entities, and now and then replaces one.
    pub fn simulate(&mut self, tick: u16, random: &mut Rng) {
        for entity in self.entities.values_mut() {
            if random.u8(..10) == 0 {
                entity.heading += 0.2 * (random.f32() - 0.5);
                entity.position[0] += 0.2 * entity.heading.cos();
                entity.position[1] += 0.2 * entity.heading.sin();
            }
        }
        if tick.is_multiple_of(10) {
            self.entities.pop_first();
            self.entities.insert(1000 + tick, spawn(random));
        }
    }
}
