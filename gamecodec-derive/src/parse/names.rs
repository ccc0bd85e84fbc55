//! Which attributes go where, to tell a user what to write in place of one that does not.

use syn::Error;

use super::entry::Entry;

#[derive(Clone, Copy)]
pub(super) enum Position {
    Type,
    Variant,
    Field,
    /// Inside `each(…)`, `key(…)` or `value(…)`.
    Entry,
}

const ON_TYPES: &[&str] = &[
    "validate",
    "from",
    "try_from",
    "into",
    "remote",
    "transparent",
    "context",
    "extensible",
    "bound",
    "crate",
];
const ON_VARIANTS: &[&str] = &["weight", "since", "tag", "other", "extensible", "rename"];
const ON_FIELDS: &[&str] = &["skip", "since", "default", "rename", "bound"];
const RULES: &[&str] = &[
    "range",
    "fixed",
    "gamma",
    "delta",
    "omega",
    "unary",
    "fibonacci",
    "golomb",
    "rice",
    "exp_golomb",
    "step",
    "decimals",
    "clamp",
    "ascii",
    "alphabet",
    "one_of",
    "len",
    "set",
    "multiset",
    "sorted",
    "runs",
    "each",
    "key",
    "value",
    "usually",
    "validate",
    "with",
    "as",
    "context",
    "serde",
    "serde_any",
];

/// What other libraries call an attribute of a field, and what to write for it.
const ELSEWHERE: &[(&[&str], &str)] = &[
    (&["min", "max", "bounds"], "range = 0..=100"),
    (&["max_len", "min_len", "length", "count"], "len = ..=16"),
    (&["precision", "quantize", "resolution"], "step = 0.01"),
    (&["varint", "leb128", "compact"], "gamma"),
    (&["saturate", "saturating"], "clamp"),
    (&["rle", "run_length"], "runs"),
    (&["ctx", "args"], "context"),
    (&["alias"], "rename = \"old_name\""),
];

/// What to write on a field for an attribute of another library.
fn translation(entry: &Entry) -> Option<String> {
    let key = entry.key();
    if ["bits", "bit_len", "width"].contains(&key.as_str()) {
        let bits = entry.number(1).ok().filter(|&bits| bits < 128).unwrap_or(5);
        return Some(format!("for {bits} bits, write `range = 0..{}`", 1_u128 << bits));
    }
    ELSEWHERE
        .iter()
        .find(|(names, _)| names.contains(&key.as_str()))
        .map(|(_, ours)| format!("write `{ours}`"))
}

impl Position {
    fn names(self) -> Vec<&'static str> {
        match self {
            Self::Type => ON_TYPES.to_vec(),
            Self::Variant => ON_VARIANTS.to_vec(),
            Self::Field => [RULES, ON_FIELDS].concat(),
            Self::Entry => RULES.to_vec(),
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Type => "on the struct or enum",
            Self::Variant => "on a variant",
            Self::Field => "on a field",
            Self::Entry => "inside `each(…)`, `key(…)` or `value(…)`",
        }
    }
}

pub(super) fn unknown(entry: &Entry, position: Position) -> Error {
    let key = entry.key();
    let homes = [Position::Field, Position::Type, Position::Variant];
    let nearest = position.names().into_iter().min_by_key(|name| distance(name, &key));
    let message = if let Some(home) = homes.iter().find(|home| home.names().contains(&key.as_str())) {
        format!("`{key}` does not go {}: put it {}", position.description(), home.description())
    } else if let Some(advice) =
        translation(entry).filter(|_| matches!(position, Position::Field | Position::Entry))
    {
        format!("unknown attribute `{key}`: {advice}")
    } else if let Some(name) = nearest.filter(|name| distance(name, &key) <= 2.min(key.len() / 2)) {
        format!("unknown attribute `{key}`: write `{name}`")
    } else {
        format!(
            "unknown attribute `{key}`: {}, write one of {}",
            position.description(),
            position.names().join(", ")
        )
    };
    Error::new(entry.name.span(), message)
}

/// Levenshtein's edit distance.
fn distance(first: &str, second: &str) -> usize {
    let mut row: Vec<usize> = (0..=second.len()).collect();
    for (index, left) in first.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], index + 1);
        for (column, right) in second.bytes().enumerate() {
            let best = (diagonal + usize::from(left != right)).min(row[column] + 1).min(row[column + 1] + 1);
            diagonal = std::mem::replace(&mut row[column + 1], best);
        }
    }
    row[second.len()]
}
