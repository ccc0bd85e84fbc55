//! Random trees, programs and rules.

use fastrand::Rng;

use crate::reference::{Output, Plain, Rule, Rules};

pub const SYMBOLS: [(&str, usize); 6] = [("e", 0), ("d", 0), ("a", 1), ("b", 1), ("c", 2), ("t", 3)];

/// A tree that often repeats its subtrees, and the tops of them.
pub fn tree(rng: &mut Rng) -> Plain {
    let mut made = vec![Plain("e".into(), Vec::new()), Plain("d".into(), Vec::new())];
    for _ in 0..rng.usize(0..60) {
        let recent =
            |rng: &mut Rng| made[made.len() - 1 - rng.usize(..made.len()).min(rng.usize(..4))].clone();
        let (name, rank) = SYMBOLS[rng.usize(2..6)];
        let mut next = Plain(name.into(), (0..rank).map(|_| recent(rng)).collect());
        if rng.bool() {
            next = recent(rng);
            let (graft, mut place) = (recent(rng), &mut next);
            while !place.1.is_empty() {
                let child = rng.usize(..place.1.len());
                place = &mut place.1[child];
            }
            *place = graft;
        }
        made.extend((next.preorder().len() < 300).then_some(next));
    }
    made.pop().unwrap()
}

#[derive(Clone, PartialEq)]
enum Type {
    Tree,
    Arrow(Box<Type>, Box<Type>),
}

fn arrow(from: Type, to: Type) -> Type {
    Type::Arrow(from.into(), to.into())
}

fn any_type(rng: &mut Rng, order: usize) -> Type {
    let parameters = if order == 0 { 0 } else { rng.usize(0..3) };
    (0..parameters).fold(Type::Tree, |to, _| arrow(any_type(rng, order - 1), to))
}

/// The text of a well-typed program of order up to four, with polymorphic numerals.
pub fn program(rng: &mut Rng) -> String {
    let typed = |&(name, rank): &(&str, usize)| {
        (name.to_owned(), (0..rank).fold(Type::Tree, |to, _| arrow(Type::Tree, to)))
    };
    let body = term(rng, &Type::Tree, &mut SYMBOLS.iter().map(typed).collect(), 5);
    format!(r"%tree let two = \f x. f (f x) in let three = \f x. f (f (f x)) in {body}")
}

fn term(rng: &mut Rng, wanted: &Type, scope: &mut Vec<(String, Type)>, depth: usize) -> String {
    let name = format!("v{}", scope.len());
    let under = |rng: &mut Rng, scope: &mut Vec<_>, bound: &Type, wanted: &Type, depth| {
        scope.push((name.clone(), bound.clone()));
        (term(rng, wanted, scope, depth), scope.pop()).0
    };
    let less = depth.saturating_sub(1);
    match (rng.usize(..10), wanted) {
        (0..2, _) if depth > 0 => {
            let bound = any_type(rng, 2);
            let definition = term(rng, &bound, scope, less);
            return format!("(let {name} = {definition} in {})", under(rng, scope, &bound, wanted, less));
        }
        (2..4, _) if depth > 0 => {
            let numeral = ["two", "three", "(two two)"][rng.usize(..3)];
            let step = term(rng, &arrow(wanted.clone(), wanted.clone()), scope, less);
            return format!("({numeral} {step} {})", term(rng, wanted, scope, less));
        }
        (..9, Type::Arrow(from, to)) => return format!(r"(\{name}. {})", under(rng, scope, from, to, depth)),
        _ => {}
    }
    let parameters = |mut ty: &Type| {
        let mut parameters = Vec::new();
        while ty != wanted {
            let Type::Arrow(from, to) = ty else { return None };
            parameters.push((**from).clone());
            ty = to;
        }
        (depth > 0 || parameters.is_empty()).then_some(parameters)
    };
    let heads: Vec<_> = scope.iter().filter_map(|(name, ty)| Some((name.clone(), parameters(ty)?))).collect();
    if let (true, Type::Arrow(from, to)) = (heads.is_empty(), wanted) {
        return format!(r"(\{name}. {})", under(rng, scope, from, to, depth));
    }
    let (head, parameters) = &heads[rng.usize(..heads.len()).max(rng.usize(..heads.len()))];
    let arguments: String = parameters.iter().map(|ty| format!(" {}", term(rng, ty, scope, less))).collect();
    format!("({head}{arguments})")
}

/// Rules that are a function of state and symbol if `is_deterministic`, and may otherwise offer choices.
pub fn rules(rng: &mut Rng, is_deterministic: bool) -> Rules {
    let (states, mut rules) = (rng.usize(1..5), Vec::new());
    for state in 0..states {
        for symbol in SYMBOLS {
            let count = match symbol {
                ("a", _) if is_deterministic => 1,
                _ if is_deterministic => usize::from(rng.usize(..12) > 0),
                (_, 0) => rng.usize(0..2),
                _ => rng.usize(1..3),
            };
            for _ in 0..count {
                let mut checks = Vec::new();
                let output = output(rng, symbol.1, states, 2, &mut checks);
                checks.extend(
                    (symbol.1 > 0 && rng.usize(..3) == 0)
                        .then(|| (rng.usize(..symbol.1), rng.usize(..states))),
                );
                rules.push(Rule { state, symbol, checks, output });
            }
        }
    }
    Rules { states, rules }
}

fn output(
    rng: &mut Rng,
    rank: usize,
    states: usize,
    depth: usize,
    checks: &mut Vec<(usize, usize)>,
) -> Output {
    if rank > 0 && (depth == 0 || rng.usize(..4) < 3 - depth) {
        checks.push((rng.usize(..rank), rng.usize(..states)));
        return Output::Call(checks[checks.len() - 1]);
    }
    let (name, parts) =
        SYMBOLS[if depth == 0 { rng.usize(..2) } else { rng.usize(usize::from(rank > 0) * 2..5) }];
    Output::Node(name, (0..parts).map(|_| output(rng, rank, states, depth - 1, checks)).collect())
}
