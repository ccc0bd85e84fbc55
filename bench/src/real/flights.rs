//! Domestic flights in the United States.

use anyhow::{Context, Result};
use chrono::{Datelike, NaiveDateTime, Timelike};

/// One flight.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Flight {
    /// The minute of the year, from 0.
    pub minute: u32,
    /// In minutes.
    pub delay: i16,
    /// In miles.
    pub distance: u16,
    pub origin: String,
    pub destination: String,
}

#[derive(serde::Deserialize)]
struct Row {
    date: String,
    delay: i16,
    distance: u16,
    origin: String,
    destination: String,
}

pub(super) fn parse(text: &str) -> Result<Vec<Flight>> {
    serde_json::from_str::<Vec<Row>>(text)?.into_iter().map(flight).collect()
}

fn flight(Row { date, delay, distance, origin, destination }: Row) -> Result<Flight> {
    let at = NaiveDateTime::parse_from_str(&date, "%Y/%m/%d %H:%M")
        .with_context(|| format!("bad date {date:?}"))?;
    let minute = (at.ordinal0() * 24 + at.hour()) * 60 + at.minute();
    Ok(Flight { minute, delay, distance, origin, destination })
}
