use futures_util::{SinkExt, StreamExt};
use gamecodec::frame::LengthPrefixed;
use gamecodec::{ErrorKind, GameCodec};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::{Decoder, Encoder, Framed, LengthDelimitedCodec};

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum Message {
    Ping,
    Say(#[game(len = ..1000)] String),
}

fn messages() -> [Message; 3] {
    [Message::Say("hello".into()), Message::Ping, Message::Say("é".repeat(300))]
}

fn stream_of(messages: &[Message]) -> BytesMut {
    let (mut codec, mut stream) = (LengthPrefixed::<Message>::new(), BytesMut::new());
    messages.iter().for_each(|message| codec.encode(message, &mut stream).unwrap());
    stream
}

/// Runs `test` on the two ends of a loopback connection.
fn with_sockets(test: impl AsyncFnOnce(TcpStream, TcpStream)) {
    tokio::runtime::Builder::new_current_thread().enable_io().build().unwrap().block_on(async {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let client = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
        client.set_nodelay(true).unwrap();
        test(client, listener.accept().await.unwrap().0).await;
    });
}

#[test]
fn frames_are_those_of_the_length_delimited_codec() {
    assert_eq!(stream_of(&[Message::Ping]), [0, 0, 0, 1, 0][..]);
    let (mut stream, mut codec) = (stream_of(&messages()), LengthDelimitedCodec::new());
    for message in messages() {
        assert_eq!(codec.decode(&mut stream).unwrap().unwrap(), gamecodec::to_vec(&message).unwrap());
    }
}

#[test]
fn each_side_sends_one_type_and_receives_another() {
    with_sockets(async |client, server| {
        let mut client = Framed::new(client, LengthPrefixed::<()>::new());
        let mut server = Framed::new(server, LengthPrefixed::<Message>::new());
        for message in messages() {
            client.send(&message).await.unwrap();
            assert_eq!(server.next().await.unwrap().unwrap(), message);
            server.send(()).await.unwrap();
            client.next().await.unwrap().unwrap();
        }
        drop(client);
        assert!(server.next().await.is_none());
    });
}

#[test]
fn input_may_arrive_a_byte_at_a_time() {
    with_sockets(async |mut client, mut server| {
        let (mut codec, mut buffer, mut found) =
            (LengthPrefixed::<Message>::new(), BytesMut::new(), Vec::new());
        for byte in stream_of(&messages()) {
            client.write_u8(byte).await.unwrap();
            assert_eq!(server.read_buf(&mut buffer).await.unwrap(), 1);
            found.extend(codec.decode(&mut buffer).unwrap());
        }
        assert_eq!((found, buffer.len()), (messages().into(), 0));
    });
}

#[test]
fn a_frame_that_is_too_long_is_refused_from_its_header() {
    with_sockets(async |mut client, server| {
        let mut server =
            Framed::with_capacity(server, LengthPrefixed::<Message>::new().with_max_len(100), 64);
        client.write_u32(101).await.unwrap();
        assert_eq!(server.next().await.unwrap().unwrap_err().kind(), ErrorKind::Limit);
        assert!(server.read_buffer().capacity() <= 64);
    });
    let mut claim = BytesMut::from(&[0, 0x7f, 0xff, 0xff][..]);
    assert!(LengthPrefixed::<Message>::new().decode(&mut claim).unwrap().is_none() && claim.capacity() < 100);
}

#[test]
fn a_stream_that_ends_inside_a_frame_is_an_error() {
    for len in [1, 4, 6] {
        with_sockets(async |mut client, server| {
            client.write_all(&stream_of(&messages())[..len]).await.unwrap();
            drop(client);
            let outcome = Framed::new(server, LengthPrefixed::<Message>::new()).next().await.unwrap();
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Truncated);
        });
    }
}

#[test]
fn a_bad_value_or_message_leaves_the_stream_in_step() {
    let (mut codec, mut stream) =
        (LengthPrefixed::<Message>::new().with_max_len(100), BytesMut::from(&[0, 0, 0, 1, 1][..]));
    assert_eq!(
        codec.encode(Message::Say("a".repeat(1000)), &mut stream).unwrap_err().kind(),
        ErrorKind::OutOfDomain
    );
    assert_eq!(
        codec.encode(Message::Say("a".repeat(200)), &mut stream).unwrap_err().kind(),
        ErrorKind::Limit
    );
    codec.encode(Message::Ping, &mut stream).unwrap();
    assert_eq!(codec.decode(&mut stream).unwrap_err().kind(), ErrorKind::Trailing);
    assert_eq!(codec.decode(&mut stream).unwrap(), Some(Message::Ping));
}
