//! A model's messages in buffers and packets, and its id.

use fastrand::Rng;
use gamecodec::adaptive::Model;
use gamecodec::{BitReader, BitWriter, ErrorKind};

type Line = (String, u16);

fn usual(rng: &mut Rng) -> Line {
    (format!("GET /page/{}.html", rng.u8(..9)), [200, 404][rng.usize(..2)])
}

fn model(seed: u64) -> Model<Line> {
    let mut rng = Rng::with_seed(seed);
    Model::train(&(0..200).map(|_| usual(&mut rng)).collect::<Vec<_>>()).unwrap()
}

/// Usual ones, long ones, and ones so unlike the samples that they go plain.
fn lines() -> Vec<Line> {
    let mut rng = Rng::with_seed(9);
    let line = |index: usize| match index % 5 {
        3 => ((0..rng.u8(..200)).map(|_| rng.char('\0'..'\x7f')).collect(), rng.u16(..)),
        4 => ((0..rng.u8(..200)).map(|_| usual(&mut rng).0).collect(), 200),
        _ => usual(&mut rng),
    };
    (0..40).map(line).collect()
}

#[test]
fn a_message_goes_into_a_slice_and_knows_its_end() {
    let model = model(1);
    for line in lines() {
        let message = model.to_vec(&line).unwrap();
        assert_eq!(model.to_slice(&line, &mut vec![0; message.len()]).unwrap(), message);
        assert_eq!(
            model.to_slice(&line, &mut vec![0; message.len() - 1]).unwrap_err().kind(),
            ErrorKind::BufferFull
        );
        for rest in [&[][..], &[0; 9], &[0xff; 9]] {
            assert_eq!(model.from_prefix(&[&message, rest].concat()).unwrap(), (line.clone(), rest));
        }
    }
}

#[test]
fn messages_share_a_packet_at_any_bit() {
    let (model, lines, mut packet) = (model(1), lines(), BitWriter::new());
    let messages: Vec<_> = lines.iter().map(|line| model.to_vec(line).unwrap()).collect();
    assert!(
        messages.iter().any(|message| message[0] == 0xff)
            && messages.iter().any(|message| message.len() > 128)
    );
    for line in &lines {
        packet.write(&true).and_then(|()| model.write(line, &mut packet)).unwrap();
    }
    assert_eq!(packet.bit_len(), messages.iter().map(|message| 1 + 8 * message.len()).sum::<usize>());

    let mut reader = BitReader::new(packet.as_bytes());
    for line in &lines {
        assert_eq!((reader.read::<bool>().unwrap(), &model.read(&mut reader).unwrap()), (true, line));
    }
    reader.finish().unwrap();
}

#[test]
fn a_failure_leaves_the_packet_as_it_was() {
    let (model, long) = (model(1), lines().swap_remove(4));
    let mut buffer = [0; 3];
    let mut packet = BitWriter::over(&mut buffer);
    packet.write(&true).unwrap();
    assert_eq!(model.write(&long, &mut packet).unwrap_err().kind(), ErrorKind::BufferFull);
    assert_eq!((packet.bit_len(), packet.as_bytes()), (1, &[0x80][..]));

    let message = model.to_vec(&long).unwrap();
    for len in 0..message.len() {
        let mut reader = BitReader::new(&message[..len]);
        assert_eq!(
            (model.read(&mut reader).unwrap_err().kind(), reader.position()),
            (ErrorKind::Truncated, 0)
        );
    }
}

#[test]
fn the_id_tells_models_apart_and_survives_saving() {
    let first = model(1);
    let fnv = first
        .to_bytes()
        .iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    assert_eq!(
        [first.id(), model(1).id(), Model::<Line>::from_bytes(&first.to_bytes()).unwrap().id()],
        [fnv; 3]
    );
    assert_ne!(first.id(), model(2).id());
}
