//! Triangle meshes: mostly floats, which a plain copy handles best.

use rand::RngExt;

use super::{Rng, seeded};

/// An indexed triangle mesh.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

/// A corner of some triangles. It is `repr(C)`, as for a GPU, which also lets wincode copy it in bulk.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
#[repr(C)]
pub struct Vertex {
    pub position: [f32; 3],
    pub normal: [f32; 3],
    pub uv: [f32; 2],
}

/// Patches of rolling terrain, with 64 to 1,600 vertices each.
pub fn records() -> Vec<Mesh> {
    let mut rng = seeded(3);
    (0..32).map(|_| terrain(&mut rng)).collect()
}

fn terrain(rng: &mut Rng) -> Mesh {
    let side: u32 = rng.random_range(8..=40);
    let origin: [f32; 2] = [rng.random_range(-500.0..500.0), rng.random_range(-500.0..500.0)];
    let (height, frequency): (f32, f32) = (rng.random_range(1.0..12.0), rng.random_range(0.05..0.3));
    let vertex = |index: u32| {
        let uv = [index % side, index / side].map(|step| step as f32 / (side - 1) as f32);
        let (x, z) = (origin[0] + 32.0 * uv[0], origin[1] + 32.0 * uv[1]);
        let ((sin_x, cos_x), (sin_z, cos_z)) = ((x * frequency).sin_cos(), (z * frequency).sin_cos());
        let normal = [-height * frequency * cos_x * sin_z, 1.0, -height * frequency * sin_x * cos_z];
        let length = normal.iter().map(|part| part * part).sum::<f32>().sqrt();
        Vertex { position: [x, height * sin_x * sin_z, z], normal: normal.map(|part| part / length), uv }
    };
    let cells = (0..side * (side - 1)).filter(|corner| corner % side != side - 1);
    Mesh {
        vertices: (0..side * side).map(vertex).collect(),
        triangles: cells
            .flat_map(|at| [[at, at + side, at + 1], [at + 1, at + side, at + side + 1]])
            .collect(),
    }
}
