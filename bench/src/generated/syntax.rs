//! Recursive syntax trees of a small expression language.

use rand::RngExt;

use super::{Rng, identifier, log_uniform, pick, pick_weighted, seeded};

/// An expression. The derives of bitcode and wincode cannot handle a type that holds a `Box` of itself.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize)]
pub enum Expr {
    Integer(i64),
    Float(f64),
    Bool(bool),
    Variable(String),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// A function's name and its arguments.
    Call(String, Vec<Expr>),
    /// A condition and its branches.
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    /// A name, its value, and the expression that uses it.
    Let(String, Box<Expr>, Box<Expr>),
}

/// An infix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal,
    Less,
    And,
    Or,
}

/// Function bodies, up to nine levels deep.
pub fn records() -> Vec<Expr> {
    let mut rng = seeded(4);
    (0..500).map(|_| branch(&mut rng, 1)).collect()
}

fn expr(rng: &mut Rng, depth: u32) -> Expr {
    if rng.random_ratio(depth, 9) { leaf(rng) } else { branch(rng, depth) }
}

fn leaf(rng: &mut Rng) -> Expr {
    match rng.random_range(0..100) {
        0..55 => Expr::Variable(identifier(rng)),
        55..85 => Expr::Integer(i64::from(log_uniform(rng, 5000)) - 2),
        85..93 => Expr::Float(f64::from(log_uniform(rng, 10_000)) / 100.0),
        _ => Expr::Bool(rng.random()),
    }
}

fn branch(rng: &mut Rng, depth: u32) -> Expr {
    use Operator::*;
    let child = |rng: &mut Rng| Box::new(expr(rng, depth + 1));
    match rng.random_range(0..100) {
        0..40 => {
            let operator = pick(rng, &[Add, Subtract, Multiply, Divide, Equal, Less, And, Or]);
            Expr::Binary(operator, child(rng), child(rng))
        }
        40..68 => {
            let count = pick_weighted(rng, &[(0, 1), (1, 4), (2, 3), (3, 2)]);
            Expr::Call(identifier(rng), (0..count).map(|_| *child(rng)).collect())
        }
        68..80 => Expr::If(child(rng), child(rng), rng.random_bool(0.6).then(|| child(rng))),
        80..95 => Expr::Let(identifier(rng), child(rng), child(rng)),
        _ => Expr::Not(child(rng)),
    }
}
