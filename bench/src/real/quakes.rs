//! Seismic events in the USGS's GeoJSON summary format.

use anyhow::Result;
use serde::Deserialize;

/// One seismic event, with the USGS's field names.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Quake {
    pub id: String,
    pub mag: f64,
    pub place: String,
    /// Unix milliseconds, as is `updated`.
    pub time: u64,
    pub updated: u64,
    pub tz: i16,
    pub felt: Option<u32>,
    pub cdi: Option<f64>,
    pub alert: Option<String>,
    pub status: String,
    pub tsunami: bool,
    pub sig: u16,
    pub net: String,
    pub nst: Option<u16>,
    pub dmin: Option<f64>,
    pub rms: Option<f64>,
    pub gap: Option<f64>,
    pub mag_type: String,
    pub kind: String,
    /// Longitude, latitude and depth in kilometres.
    pub pos: [f64; 3],
}

#[derive(Deserialize)]
struct Collection {
    features: Vec<Feature>,
}

#[derive(Deserialize)]
struct Feature {
    id: String,
    properties: Properties,
    geometry: Geometry,
}

#[derive(Deserialize)]
struct Geometry {
    coordinates: [f64; 3],
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Properties {
    mag: f64,
    place: String,
    time: u64,
    updated: u64,
    tz: i16,
    felt: Option<u32>,
    cdi: Option<f64>,
    alert: Option<String>,
    status: String,
    tsunami: u8,
    sig: u16,
    net: String,
    nst: Option<u16>,
    dmin: Option<f64>,
    rms: Option<f64>,
    gap: Option<f64>,
    mag_type: String,
    r#type: String,
}

pub(super) fn parse(text: &str) -> Result<Vec<Quake>> {
    Ok(serde_json::from_str::<Collection>(text)?.features.into_iter().map(quake).collect())
}

fn quake(Feature { id, properties: event, geometry }: Feature) -> Quake {
    Quake {
        id,
        mag: event.mag,
        place: event.place,
        time: event.time,
        updated: event.updated,
        tz: event.tz,
        felt: event.felt,
        cdi: event.cdi,
        alert: event.alert,
        status: event.status,
        tsunami: event.tsunami != 0,
        sig: event.sig,
        net: event.net,
        nst: event.nst,
        dmin: event.dmin,
        rms: event.rms,
        gap: event.gap,
        mag_type: event.mag_type,
        kind: event.r#type,
        pos: geometry.coordinates,
    }
}
