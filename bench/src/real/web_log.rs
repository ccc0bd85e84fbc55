//! Web requests in Apache's combined log format.

use std::net::Ipv4Addr;

use anyhow::{Context, Result, bail};
use chrono::DateTime;

/// One web request.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Hit {
    pub ip: [u8; 4],
    /// Unix seconds.
    pub time: u32,
    pub method: String,
    pub path: String,
    pub protocol: String,
    pub status: u16,
    pub bytes: Option<u32>,
    pub referrer: String,
    pub agent: String,
}

pub(super) fn parse(text: &str) -> Result<Vec<Hit>> {
    text.lines().zip(1..).map(|(line, number)| hit(line).with_context(|| format!("line {number}"))).collect()
}

fn hit(line: &str) -> Result<Hit> {
    let mut rest = line;
    let mut until = |end: &str| -> Result<&str> {
        let Some((field, after)) = rest.split_once(end) else { bail!("expected {end:?} in {rest:?}") };
        rest = after;
        Ok(field)
    };
    let ip: Ipv4Addr = until(" ")?.parse()?;
    let _user = until("[")?;
    let time = DateTime::parse_from_str(until("] \"")?, "%d/%b/%Y:%H:%M:%S %z").context("bad time")?;
    Ok(Hit {
        ip: ip.octets(),
        time: time.timestamp().try_into().context("the time does not fit 32 bits")?,
        method: until(" ")?.to_owned(),
        path: until(" ")?.to_owned(),
        protocol: until("\" ")?.to_owned(),
        status: until(" ")?.parse().context("bad status")?,
        bytes: match until(" \"")? {
            "-" => None,
            count => Some(count.parse().context("bad byte count")?),
        },
        referrer: until("\" \"")?.to_owned(),
        // A server cuts an overlong line short, closing quote included.
        agent: rest.strip_suffix('"').unwrap_or(rest).to_owned(),
    })
}
