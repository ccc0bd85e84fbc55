//! Follows an error's path into a record's JSON, for a record of many lines.

use super::scan::Scan;

/// Where the value at `path`, such as `Team.players[3].role::Coach.years`, starts in `json`, which is well-formed.
/// Where the path cannot be followed, as into a map, it is where the value around that starts.
pub fn offset(json: &str, path: &str) -> usize {
    let steps = path.split(['.', ':', '[']).skip(1).filter(|step| !step.is_empty());
    let mut value = json;
    for step in steps {
        let mut parts = parts(value);
        let part = if value.starts_with('[') {
            step.trim_end_matches(']').parse().ok().and_then(|index| parts.nth(index))
        } else if step.ends_with(']') {
            break;
        } else {
            let mut members = std::iter::from_fn(|| parts.next().zip(parts.next()));
            members.find(|(key, _)| key.trim_matches('"') == step).map(|(_, member)| member)
        };
        // The one field of a newtype is a step with no JSON of its own.
        match part {
            Some(part) => value = part,
            None if step == "0" => {}
            None => break,
        }
    }
    value.as_ptr().addr() - json.as_ptr().addr()
}

/// The elements of an array, or the keys and the values of an object in turn.
fn parts(json: &str) -> impl Iterator<Item = &str> {
    let mut rest = json.strip_prefix(['[', '{']).unwrap_or_default();
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([' ', '\t', '\n', ',', ':']);
        let length = Scan::default().feed(rest.as_bytes()).filter(|_| !rest.starts_with([']', '}']))?;
        let part;
        (part, rest) = rest.split_at(length);
        Some(part)
    })
}
