//! The bytes of packets, and the pair with other types and versions.

use std::collections::BTreeMap;

use gamecodec::delta::{Receiver, Sender};
use gamecodec::games::{Gamma, Plain, list, runs};
use gamecodec::{Codec, ErrorKind, Game, GameCodec, Limits};
use gamecodec_tests::golden::Table;

/// One packet and its acknowledgement.
fn exchange<A, B>(
    sender: &mut Sender<A, impl Game<A>>,
    receiver: &mut Receiver<B, impl Game<B>>,
    state: &A,
) -> Result<B, ErrorKind> {
    sender.update(state).unwrap();
    let got = receiver.receive(&sender.send(0).unwrap());
    sender.acknowledge(0, &receiver.ack()).unwrap();
    got.map_err(|error| error.kind())
}

#[derive(GameCodec, Debug, PartialEq)]
#[game(extensible)]
struct Old {
    score: u32,
}

#[derive(GameCodec, Debug, PartialEq)]
#[game(extensible)]
struct New {
    score: u32,
    #[game(since = 1)]
    name: String,
}

fn new(score: u32) -> New {
    New { score, name: format!("name {score}") }
}

#[test]
fn golden_packets() {
    Table::check("golden/packets.txt", |table| {
        let (mut sender, mut receiver) = (Sender::new(), Receiver::<Vec<u8>>::new());
        table.assert_row("ack: nothing", &receiver.ack());
        let states = [("whole", [10, 60, 110, 160, 210]), ("delta", [10, 60, 111, 160, 210])];
        for (name, state) in states.into_iter().chain([("same", states[1].1)]) {
            sender.update(&state.to_vec()).unwrap();
            let packet = table.assert_row(name, &sender.send(0).unwrap());
            assert_eq!(receiver.receive(&packet).unwrap(), state);
            sender.acknowledge(0, &table.assert_row(&format!("ack: {name}"), &receiver.ack())).unwrap();
        }
        let mut restarted = Receiver::<Vec<u8>>::new();
        assert_eq!(restarted.receive(&sender.send(0).unwrap()).unwrap_err().kind(), ErrorKind::MissingBase);
        table.assert_row("ack: missing base", &restarted.ack());

        let (mut sender, mut receiver) =
            (Sender::new().with_budget(32), Receiver::<BTreeMap<u16, Old>>::new());
        let state = BTreeMap::from([(3, new(5)), (900, new(6))]);
        assert_eq!(exchange(&mut sender, &mut receiver, &state), Err(ErrorKind::WrongType));
        table.assert_row("ack: other version", &receiver.ack());
        let parts = ["wire, part 1", "wire, part 2", "wire, part 3"]
            .map(|name| table.assert_row(name, &sender.send(0).unwrap()));
        let got = parts.map(|part| receiver.receive(&part).ok());
        assert_eq!(got, [None, None, Some([(3, Old { score: 5 }), (900, Old { score: 6 })].into())]);

        let mut sender = Sender::new();
        sender.update(&state).unwrap();
        let packet = table.assert_row("whole map", &sender.send(0).unwrap());
        assert_eq!(Receiver::<BTreeMap<u16, New>>::new().receive(&packet).unwrap(), state);

        let (codec, state) = (Codec::of(runs(Plain)), vec![7u8; 100]);
        let mut sender = Sender::of(codec);
        sender.update(&state).unwrap();
        let packet = table.assert_row("whole runs", &sender.send(0).unwrap());
        assert_eq!(Receiver::<Vec<u8>, _>::of(codec).receive(&packet).unwrap(), state);
    });
}

#[test]
fn versions_agree_on_what_both_know() {
    let (mut sender, mut old) = (Sender::new(), Receiver::<Old>::new());
    assert_eq!(exchange(&mut sender, &mut old, &new(0)), Err(ErrorKind::WrongType));
    (1..100).for_each(|score| assert_eq!(exchange(&mut sender, &mut old, &new(score)), Ok(Old { score })));

    let mut upgraded = Receiver::<New>::new();
    assert_eq!(exchange(&mut sender, &mut upgraded, &new(1)), Err(ErrorKind::WrongType));
    (1..9).for_each(|score| assert_eq!(exchange(&mut sender, &mut upgraded, &new(score)), Ok(new(score))));
    assert_eq!(sender.send(0).unwrap().len(), 12);

    let (mut old_server, state) = (Sender::new(), Old { score: 4 });
    let got = (0..3).map(|_| exchange(&mut old_server, &mut upgraded, &state)).collect::<Vec<_>>();
    assert_eq!(
        got,
        [Err(ErrorKind::Stale), Err(ErrorKind::WrongType), Ok(New { score: 4, name: String::new() })]
    );
}

#[test]
fn another_type_is_refused_on_both_sides() {
    let (mut sender, mut receiver) = (Sender::new(), Receiver::<i32>::new());
    sender.update(&7u32).unwrap();
    let packet = sender.send(0).unwrap();
    assert_eq!(receiver.receive(&packet).unwrap_err().kind(), ErrorKind::WrongType);
    assert_eq!(sender.acknowledge(0, &receiver.ack()).unwrap_err().kind(), ErrorKind::WrongType);
    assert_eq!(sender.acknowledge(0, &packet).unwrap_err().kind(), ErrorKind::UnknownFormat);
}

#[test]
fn a_conversion_that_changes_the_value_each_time_does_not_drift() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(from = i32, into = i32)]
    struct Metres(f32);
    impl From<i32> for Metres {
        fn from(hundredths: i32) -> Self {
            Self(hundredths as f32 / 100.0)
        }
    }
    impl From<Metres> for i32 {
        fn from(metres: Metres) -> Self {
            (metres.0 * 100.0) as i32
        }
    }

    let (mut sender, mut receiver) = (Sender::new(), Receiver::new());
    for tick in 0..1000u16 {
        let state = Metres(0.0517 * f32::from(tick));
        assert_eq!(exchange(&mut sender, &mut receiver, &state), Ok(Metres::from(i32::from(state))));
    }
}

#[test]
fn any_game_within_its_limits() {
    let codec = Codec::of(list(Gamma));
    let strict = codec.with_limits(Limits::new().with_memory(800).with_memory_per_byte(0));
    let (mut sender, mut receiver) = (Sender::of(codec), Receiver::of(strict));
    for count in 0..120 {
        let expected = if count <= 100 { Ok(vec![3u64; count]) } else { Err(ErrorKind::Limit) };
        assert_eq!(exchange(&mut sender, &mut receiver, &vec![3u64; count]), expected);
    }
    assert_eq!(Sender::of(strict).update(&vec![3u64; 101]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_view_lasts_until_it_is_cleared() {
    let (mut sender, mut receiver) = (Sender::new(), Receiver::<u32>::new());
    sender.update_view(0, &1).unwrap();
    assert_eq!(exchange(&mut sender, &mut receiver, &2u32), Ok(1));
    sender.clear_view(0);
    assert_eq!(exchange(&mut sender, &mut receiver, &3), Ok(3));
    sender.remove(0);
    assert_eq!(exchange(&mut sender, &mut Receiver::<u32>::new(), &4), Ok(4));
}
