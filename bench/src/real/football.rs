//! European football results.

use anyhow::{Context, Result};
use chrono::{Datelike, NaiveDate};

/// One match. Some names are not ASCII.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Match {
    pub year: u16,
    pub month: u8,
    pub day: u8,
    pub division: String,
    pub home: String,
    pub away: String,
    pub home_score: Option<u8>,
    pub away_score: Option<u8>,
}

#[derive(serde::Deserialize)]
struct Row {
    date: String,
    division: String,
    home_team: String,
    away_team: String,
    home_score: Option<u8>,
    away_score: Option<u8>,
}

pub(super) fn parse(text: &str) -> Result<Vec<Match>> {
    serde_json::from_str::<Vec<Row>>(text)?.into_iter().map(result).collect()
}

fn result(row: Row) -> Result<Match> {
    let bad_date = || format!("bad date {:?}", row.date);
    let date: NaiveDate = row.date.parse().with_context(bad_date)?;
    Ok(Match {
        year: date.year().try_into().with_context(bad_date)?,
        month: date.month() as u8,
        day: date.day() as u8,
        division: row.division,
        home: row.home_team,
        away: row.away_team,
        home_score: row.home_score,
        away_score: row.away_score,
    })
}
