//! Compresses a repetitive syntax tree to a program, and asks questions of the program.

use gamecodec::GameCodec;
use gamecodec_lambda::program::{Automaton, Compressor, Program, Result, Transducer};

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum Expr {
    Number(i32),
    Variable(String),
    Add(Box<Expr>, Box<Expr>),
    Multiply(Box<Expr>, Box<Expr>),
}

use Expr::{Add, Multiply, Number, Variable};

/// The derivative by `x`, with nothing simplified. The product rule copies both factors.
fn derivative(expr: &Expr) -> Expr {
    match expr {
        Variable(name) if name == "x" => Number(1),
        Number(_) | Variable(_) => Number(0),
        Add(left, right) => Add(derivative(left).into(), derivative(right).into()),
        Multiply(left, right) => Add(
            Multiply(derivative(left).into(), right.clone()).into(),
            Multiply(left.clone(), derivative(right).into()).into(),
        ),
    }
}

/// Accepts an expression that multiplies by a literal zero somewhere.
const HAS_ZERO_FACTOR: &str = "
    seek Multiply x y -> zero x | zero y | seek x | seek y
    seek Add x y      -> seek x | seek y
    zero Number n     -> zero n
    zero 0            -> true
";

/// Puts 2 in the place of every variable.
const SUBSTITUTE: &str = "
    q Variable name -> Number 2
    q _ x y         -> _ (q x) (q y)
    q _ x           -> _ (q x)
    q _             -> _
";

/// The value of an expression in which every variable is 2.
fn evaluate(expr: &Expr) -> i64 {
    match expr {
        Number(number) => (*number).into(),
        Variable(_) => 2,
        Add(left, right) => evaluate(left) + evaluate(right),
        Multiply(left, right) => evaluate(left) * evaluate(right),
    }
}

fn main() -> Result<()> {
    let x = || Variable("x".to_owned());
    let power = (1..7).fold(x(), |product, _| Multiply(product.into(), x().into()));
    let sixth = (0..6).fold(power, |expr, _| derivative(&expr));

    let program = Program::from_value(&sixth, Compressor::Fast)?;
    assert_eq!(program.to_value::<Expr>()?, sixth);
    println!("the sixth derivative of x^7 has {} nodes", program.node_count()?);
    println!("as a value:   {} bytes", gamecodec::to_vec(&sixth)?.len());
    println!("as a program: {} bytes, size {}", gamecodec::to_vec(&program)?.len(), program.term().size());

    println!("products: {}", program.count("Multiply")?);
    println!("products with a sum as a factor: {}", program.count("Multiply Add")?);
    println!("has a zero factor: {}", program.is_accepted_by(&HAS_ZERO_FACTOR.parse::<Automaton>()?)?);

    let at_two = program.transform(&SUBSTITUTE.parse::<Transducer>()?)?;
    assert!(!at_two.contains("Variable")?);
    println!("at x = 2 it is {}", evaluate(&at_two.to_value()?));
    Ok(())
}
