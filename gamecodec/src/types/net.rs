//! Network addresses. A port takes 16 bits, since most are large.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};

use super::{default_enum_game, default_game, default_game_of};
use crate::game::iso;
use crate::games::{Fixed, cast};

#[derive(Clone, Copy)]
struct Port(u16);

default_game! {
    [] Port => cast(Fixed, iso::new(|Port(port)| port, Port)), max_bits = Some(16), described as u16 = Fixed;
}

default_game_of! {
    [] Ipv4Addr as [u8; 4]: |address| address.octets(), |octets| octets.into(), meaning = "IP address",
        described .with_meaning("IPv4 address");
    [] Ipv6Addr as [u8; 16]: |address| address.octets(), |octets| octets.into(), meaning = "IP address",
        described .with_meaning("IPv6 address");
    [] SocketAddrV4 as (Ipv4Addr, Port): |socket| (socket.ip(), Port(socket.port())), |(ip, port)| Self::new(ip, port.0),
        described .with_meaning("IPv4 socket address");
    [] SocketAddrV6 as (Ipv6Addr, Port, u32, u32):
        |socket| (socket.ip(), Port(socket.port()), socket.flowinfo(), socket.scope_id()),
        |(ip, port, flow, scope)| Self::new(ip, port.0, flow, scope),
        described .with_meaning("IPv6 socket address");
}

default_enum_game! {
    [] IpAddr as "IP address" { 0 V4(address: Ipv4Addr), 1 V6(address: Ipv6Addr) }
    [] SocketAddr as "socket address" { 0 V4(socket: SocketAddrV4), 1 V6(socket: SocketAddrV6) }
}
