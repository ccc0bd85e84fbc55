//! The JSON object around a description's types: its version, and the schema of the type that it was made from.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use super::graph::Graph;
use super::json::raw::Json;
use super::load::{Object, load};
use crate::error::{Error, ErrorKind, Result};
use crate::game::describe::{Describer, ToJson, TypeJson, lines, undescribable};
use crate::schema::{Digest, Fingerprint, Schema};

const VERSION: u32 = 1;
const LONGEST: usize = 4 << 20;

pub(super) struct Document {
    pub(super) text: String,
    pub(super) schema: Schema,
    pub(super) graph: Graph,
}

impl Document {
    pub(super) fn describe(
        root: &dyn Fn(&mut Describer) -> Result<TypeJson>,
        schema: &dyn Fn() -> Schema,
    ) -> Result<Self> {
        let mut describer = Describer::default();
        let root = root(&mut describer)?;
        if let Some(text) = describer.whole {
            return if root == TypeJson::default() {
                Self::parse(&text)
            } else {
                Err(undescribable::<super::Value>())
            };
        }
        let types =
            describer.types.into_iter().map(|(name, json)| format!("{}: {}", name.to_json(), json.to_json()));
        let both = format!("[{}, {}]", root.to_json(), lines('{', types, '}'));
        let both = with_values(&both).map_err(|error| error.with_kind(ErrorKind::Unsupported))?;
        let (both, code) = (Json::new(&both)?.array_of(2)?, schema().to_hexadecimal());
        let members = [
            format!("\"gamecodec_description\": {VERSION}"),
            format!("\"schema\": \"{code}\""),
            format!("\"checksum\": \"{}\"", checksum(both[0], both[1])?),
            format!("\"root\": {}", both[0].0),
            format!("\"types\": {}", both[1].0),
        ];
        Self::parse(&(lines('{', members, '}') + "\n"))
    }

    pub(super) fn parse(text: &str) -> Result<Self> {
        if text.len() > LONGEST {
            return Err(Error::fixed(ErrorKind::Limit, "the description is larger than 4 MiB"));
        }
        Self::parse_any(text.strip_prefix('\u{feff}').unwrap_or(text)).map_err(|error| match error.kind() {
            ErrorKind::Limit | ErrorKind::NewerFormat => error,
            _ => error.with_kind(ErrorKind::Invalid).about(&"the description is not valid"),
        })
    }

    fn parse_any(text: &str) -> Result<Self> {
        let mut object = Object::new(Json::new(text)?)?;
        let version: u32 = object.need("gamecodec_description")?.natural()?;
        if version != VERSION {
            let message =
                format_args!("the description is of version {version}, and this library reads {VERSION}");
            return Err(Error::new(ErrorKind::NewerFormat, message));
        }
        let (root, types) = (object.need("root")?, object.take("types").unwrap_or(Json("{}")));
        let (code, stated) = (object.take("schema"), object.take("checksum"));
        object.finish()?;
        // The checksum goes first, since it limits the nesting of everything, constants included.
        let (own, graph) = (checksum(root, types)?, load(root, types, None)?);
        // After an edit, the schema is that of another type.
        let schema = match code.filter(|_| stated.is_some_and(|stated| stated.unquoted() == own.to_string()))
        {
            Some(code) => Schema::from_hexadecimal(code.unquoted()).ok_or_else(|| code.is_not("a schema"))?,
            None => Schema::received(own, Vec::new()),
        };
        Ok(Self { text: text.into(), schema, graph })
    }
}

/// The root and the types in an array, with each constant as a value in place of its code.
fn with_values(both: &str) -> Result<String> {
    let (parts, mut replacements) = (Json::new(both)?.array_of(2)?, Vec::new());
    load(parts[0], parts[1], Some(&mut replacements))?;
    replacements.sort_by_key(|(code, _)| code.0.as_ptr());
    let (mut text, mut copied) = (String::new(), 0);
    for (code, value) in replacements {
        let start = code.0.as_ptr().addr() - both.as_ptr().addr();
        text.extend([&both[copied..start], &*String::from_utf8_lossy(&value)]);
        copied = start + code.0.len();
    }
    Ok(text + &both[copied..])
}

fn checksum(root: Json<'_>, types: Json<'_>) -> Result<Fingerprint> {
    Ok(digest(digest(Digest::START, root, 0)?, types, 0)?.0.into())
}

/// It ignores what programs change when they rewrite JSON: spaces, escapes, the order of keys, and how a number is
/// spelled.
fn digest(mut all: Digest, json: Json<'_>, depth: u32) -> Result<Digest> {
    if depth > 400 {
        return Err(Error::fixed(ErrorKind::Limit, "the description nests too deep"));
    }
    if json.starts_with('{') {
        let mut members = json.members()?;
        members.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        all = all.word('{').word(members.len());
        members.into_iter().try_fold(all, |all, (key, value)| digest(all.word(key), value, depth + 1))
    } else if json.starts_with('[') {
        let items = json.array()?;
        all = all.word('[').word(items.len());
        items.into_iter().try_fold(all, |all, item| digest(all, item, depth + 1))
    } else if json.starts_with('"') {
        Ok(all.word('"').word(json.string()?))
    } else {
        Ok(match (json.integer(), json.0.parse::<f64>()) {
            (Ok(integer), _) => all.word(integer),
            (_, Ok(float)) => all.word('.').word(float.to_bits()),
            _ => all.word(json.0),
        })
    }
}
