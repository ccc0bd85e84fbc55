//! `Receiver` and `Sender`: any order of packets gives states that were sent, and any bytes give an error or a valid value.
#![no_main]

use gamecodec::delta::{Receiver, Sender};
use gamecodec_fuzz::types::Value;
use gamecodec_fuzz::{CODEC, code_of, edit, next_value};

/// Mends a packet's checksum, so that damage reaches what lies behind it.
fn reseal(packet: &mut [u8]) {
    if let Some((body, checksum)) = packet.split_last_chunk_mut() {
        let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        let hash = body.iter().fold(0xcbf2_9ce4_8422_2325, step);
        *checksum = ((hash >> 32 ^ hash) as u32).to_be_bytes();
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[budget, history], mut rest)) = data.split_first_chunk() else { return };
    let (budget, history) = (16 + 2 * usize::from(budget), usize::from(history));
    let new_sender = || Sender::new().with_budget(budget).with_history(history);
    let new_receiver = || Receiver::<Vec<Value>>::of(CODEC).with_history(history);
    let (mut sender, mut receiver, mut is_honest) = (new_sender(), new_receiver(), true);
    let (mut state, mut sent) = (Vec::<Value>::new(), Vec::new());
    let (mut packets, mut acks) = (vec![Vec::new()], vec![Vec::new()]);
    for _ in 0..200 {
        let Some((&[action, which], after)) = rest.split_first_chunk() else { return };
        let (which, edits) = (usize::from(which), &after[..after.len().min(6)]);
        let pick = |all: &[Vec<u8>]| all[all.len() - 1 - which % all.len()].clone();
        let damage = |mut bytes: Vec<u8>| {
            edit(&mut bytes, edits);
            reseal(&mut bytes);
            bytes
        };
        rest = after;
        match action % 16 {
            0 | 1 if state.len() < 16 => {
                let Some(value) = next_value::<Value>(&mut rest) else { continue };
                sent.push(code_of(&value));
                state.insert(which % (state.len() + 1), value);
            }
            2 if !state.is_empty() => {
                let position = which % state.len();
                let mut code = code_of(&state.remove(position));
                edit(&mut code, edits);
                if let Some(value) = next_value::<Value>(&mut code.as_slice()) {
                    sent.push(code_of(&value));
                    state.insert(position, value);
                }
            }
            3..=6 => {
                sender.update(&state).unwrap();
                packets.extend(sender.send(0).ok().inspect(|packet| assert!(packet.len() <= budget)));
            }
            kind @ 7..=11 => {
                is_honest &= kind != 11;
                let packet = if kind == 11 { damage(pick(&packets)) } else { pick(&packets) };
                for value in receiver.receive(&packet).unwrap_or_default() {
                    assert!(sent.contains(&code_of(&value)) || !is_honest);
                }
                acks.push(receiver.ack());
            }
            12 | 13 => drop(sender.acknowledge(0, &pick(&acks))),
            14 => drop(sender.acknowledge(0, &damage(pick(&acks)))),
            15 if which % 2 == 0 => sender = new_sender(),
            _ => receiver = new_receiver(),
        }
    }
});
