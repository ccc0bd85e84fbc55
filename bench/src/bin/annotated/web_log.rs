//! Web requests.

use anyhow::Result;
use bitcode05 as bitcode;
use gamecodec_bench::real;
use rasn::prelude::*;

use crate::schema::{Ascii, annotated, vocabulary};

vocabulary!(METHODS, Method {
    Get "GET" * 100, Post "POST", Head "HEAD", Put "PUT", Delete "DELETE", Options "OPTIONS", Patch "PATCH",
    Connect "CONNECT", Trace "TRACE"
});
vocabulary!(PROTOCOLS, Protocol { V11 "HTTP/1.1" * 100, V10 "HTTP/1.0", V2 "HTTP/2.0", V3 "HTTP/3.0" });

#[derive(Clone, PartialEq, gamecodec::GameCodec, bitcode::Encode, bitcode::Decode)]
pub struct Hit {
    ip: [u8; 4],
    #[game(fixed)]
    time: u32,
    #[game(one_of = METHODS, usually = "GET")]
    #[bitcode_hint(ascii)]
    method: String,
    #[game(ascii)]
    #[bitcode_hint(ascii)]
    path: String,
    #[game(one_of = PROTOCOLS, usually = "HTTP/1.1")]
    #[bitcode_hint(ascii)]
    protocol: String,
    #[game(range = 100..=599, usually = 200)]
    #[bitcode_hint(expected_range = "100..600")]
    status: u16,
    #[bitcode_hint(expected_range = "0..1048575")]
    bytes: Option<u32>,
    #[game(ascii)]
    #[bitcode_hint(ascii)]
    referrer: String,
    #[game(ascii)]
    #[bitcode_hint(ascii)]
    agent: String,
}

#[derive(Clone, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(automatic_tags)]
pub struct Coded<S> {
    ip: u32,
    time: u32,
    #[rasn(default)]
    method: Method,
    #[bitcode_hint(ascii)]
    path: S,
    #[rasn(default)]
    protocol: Protocol,
    /// Absent if it is 200.
    #[rasn(value("100..=599"))]
    #[bitcode_hint(expected_range = "100..600")]
    status: Option<u16>,
    #[rasn(value("0.."))]
    #[bitcode_hint(expected_range = "0..1048575")]
    bytes: Option<u32>,
    #[bitcode_hint(ascii)]
    referrer: S,
    #[bitcode_hint(ascii)]
    agent: S,
}

annotated!(Hit: real::Hit { ip, time, method, path, protocol, status, bytes, referrer, agent } => Coded<Ia5String>, Coded<String>);

impl Hit {
    fn coded<S: Ascii>(&self) -> Result<Coded<S>> {
        Ok(Coded {
            ip: u32::from_be_bytes(self.ip),
            time: self.time,
            method: Method::of(&self.method)?,
            path: S::of(&self.path)?,
            protocol: Protocol::of(&self.protocol)?,
            status: Some(self.status).filter(|&status| status != 200),
            bytes: self.bytes,
            referrer: S::of(&self.referrer)?,
            agent: S::of(&self.agent)?,
        })
    }
}
