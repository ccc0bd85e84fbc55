//! Seismic events.

use anyhow::Result;
use bitcode05 as bitcode;
use gamecodec_bench::real;
use rasn::prelude::*;

use crate::schema::{Ascii, annotated, scaled, vocabulary};

vocabulary!(ALERTS, Alert { Green "green", Yellow "yellow", Orange "orange", Red "red" });
vocabulary!(STATUSES, Status { Reviewed "reviewed", Automatic "automatic", Deleted "deleted" });
vocabulary!(NETWORKS, Network {
    Ak "ak", At "at", Av "av", Ci "ci", Hv "hv", Ld "ld", Mb "mb", Nc "nc", Nm "nm", Nn "nn", Ok "ok", Pr "pr",
    Pt "pt", Se "se", Tx "tx", Us "us", Uu "uu", Uw "uw"
});
vocabulary!(SCALES, Scale {
    Ml "ml", Md "md", Mb "mb", MbLg "mb_lg", Me "me", Mh "mh", Mi "mi", Ms "ms", Mw "mw", Mwb "mwb", Mwc "mwc",
    Mwr "mwr", Mww "mww"
});
vocabulary!(KINDS, Kind {
    Earthquake "earthquake" * 100, Explosion "explosion", Quarry "quarry blast", Ice "ice quake",
    Mining "mining explosion", Landslide "landslide", Boom "sonic boom", Other "other event"
});

#[derive(Clone, PartialEq, gamecodec::GameCodec, bitcode::Encode, bitcode::Decode)]
pub struct Quake {
    #[game(len = 1..=32, alphabet = "0-9a-z")]
    #[bitcode_hint(ascii)]
    id: String,
    #[game(range = -2..=10, decimals = 2)]
    mag: f64,
    #[game(len = 0..=255, ascii)]
    #[bitcode_hint(ascii)]
    place: String,
    #[game(range = 0..1 << 42)]
    #[bitcode_hint(expected_range = "0..4398046511103")]
    time: u64,
    #[game(range = 0..1 << 42)]
    #[bitcode_hint(expected_range = "0..4398046511103")]
    updated: u64,
    #[game(range = -720..=840)]
    tz: i16,
    #[game(range = 0..=1_000_000, gamma)]
    #[bitcode_hint(gamma)]
    felt: Option<u32>,
    #[game(range = 0..=12, decimals = 1)]
    cdi: Option<f64>,
    #[game(one_of = ALERTS)]
    #[bitcode_hint(ascii_lowercase)]
    alert: Option<String>,
    #[game(one_of = STATUSES)]
    #[bitcode_hint(ascii_lowercase)]
    status: String,
    tsunami: bool,
    #[game(range = 0..=4000, exp_golomb = 4)]
    #[bitcode_hint(gamma)]
    sig: u16,
    #[game(one_of = NETWORKS)]
    #[bitcode_hint(ascii_lowercase)]
    net: String,
    #[game(range = 0..=1000, exp_golomb = 4)]
    #[bitcode_hint(expected_range = "0..127")]
    nst: Option<u16>,
    #[game(range = 0..=180, decimals = 7, exp_golomb = 19)]
    #[bitcode_hint(expected_range = "0.0..1.0")]
    dmin: Option<f64>,
    #[game(range = 0..=100, decimals = 4, exp_golomb = 11)]
    #[bitcode_hint(expected_range = "0.0..1.0")]
    rms: Option<f64>,
    #[game(range = 0..=360, decimals = 2)]
    gap: Option<f64>,
    #[game(one_of = SCALES)]
    #[bitcode_hint(ascii_lowercase)]
    mag_type: String,
    #[game(one_of = KINDS, usually = "earthquake")]
    #[bitcode_hint(ascii_lowercase)]
    kind: String,
    /// No earthquake is deeper than 800 km.
    #[game(range = -180..=800, decimals = 7)]
    pos: [f64; 3],
}

#[derive(Clone, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(automatic_tags)]
pub struct Coded<S> {
    #[rasn(size("1..=32"), from("0..=9", "a..=z"))]
    #[bitcode_hint(ascii)]
    id: S,
    #[rasn(value("0..=1200"))]
    #[bitcode_hint(expected_range = "0..1201")]
    mag: u32,
    #[rasn(size("0..=255"))]
    #[bitcode_hint(ascii)]
    place: S,
    #[rasn(value("0..=4398046511103"))]
    #[bitcode_hint(expected_range = "0..4398046511103")]
    time: u64,
    #[rasn(value("0..=4398046511103"))]
    #[bitcode_hint(expected_range = "0..4398046511103")]
    updated: u64,
    #[rasn(value("0..=1560"))]
    #[bitcode_hint(expected_range = "0..1561")]
    tz: u32,
    #[rasn(value("0..=1000000"))]
    #[bitcode_hint(gamma)]
    felt: Option<u32>,
    #[rasn(value("0..=120"))]
    #[bitcode_hint(expected_range = "0..121")]
    cdi: Option<u32>,
    alert: Option<Alert>,
    status: Status,
    tsunami: bool,
    #[rasn(value("0..=4000"))]
    #[bitcode_hint(gamma)]
    sig: u16,
    net: Network,
    #[rasn(value("0..=1000"))]
    #[bitcode_hint(expected_range = "0..127")]
    nst: Option<u16>,
    #[rasn(value("0..=1800000000"))]
    #[bitcode_hint(expected_range = "0..33554431")]
    dmin: Option<u32>,
    #[rasn(value("0..=1000000"))]
    #[bitcode_hint(expected_range = "0..16383")]
    rms: Option<u32>,
    #[rasn(value("0..=36000"))]
    #[bitcode_hint(expected_range = "0..36001")]
    gap: Option<u32>,
    mag_type: Scale,
    #[rasn(default)]
    kind: Kind,
    #[rasn(size("3"))]
    pos: [Coordinate; 3],
}

#[derive(Clone, Copy, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(delegate, value("0..=9800000000"))]
struct Coordinate(#[bitcode_hint(expected_range = "0..9800000001")] u64);

annotated!(Quake: real::Quake {
    id, mag, place, time, updated, tz, felt, cdi, alert, status, tsunami, sig, net, nst, dmin, rms, gap, mag_type,
    kind, pos
} => Coded<Ia5String>, Coded<String>);

impl Quake {
    fn coded<S: Ascii>(&self) -> Result<Coded<S>> {
        Ok(Coded {
            id: S::of(&self.id)?,
            mag: scaled(self.mag, -2.0, 1e2),
            place: S::of(&self.place)?,
            time: self.time,
            updated: self.updated,
            tz: scaled(self.tz, -720.0, 1.0),
            felt: self.felt,
            cdi: self.cdi.map(|cdi| scaled(cdi, 0.0, 1e1)),
            alert: self.alert.as_deref().map(Alert::of).transpose()?,
            status: Status::of(&self.status)?,
            tsunami: self.tsunami,
            sig: self.sig,
            net: Network::of(&self.net)?,
            nst: self.nst,
            dmin: self.dmin.map(|dmin| scaled(dmin, 0.0, 1e7)),
            rms: self.rms.map(|rms| scaled(rms, 0.0, 1e4)),
            gap: self.gap.map(|gap| scaled(gap, 0.0, 1e2)),
            mag_type: Scale::of(&self.mag_type)?,
            kind: Kind::of(&self.kind)?,
            pos: self.pos.map(|coordinate| Coordinate(((coordinate + 180.0) * 1e7).round() as u64)),
        })
    }
}
