use std::collections::VecDeque;

use gamecodec::games::Plain;
use gamecodec::{Codec, ErrorKind, GameCodec, Limits};
use gamecodec_tests::laws::count_values;

use crate::{assert_all_differ, assert_decodes, assert_exact, assert_field, field, fingerprint, refusal};

#[test]
fn a_run_is_its_element_and_its_length() {
    // 2 cannot follow 2, so the last bit of 3 is left out. A run that starts at the last element has no length.
    assert_field!(#[game(runs, range = 0..4)] [u8; 8] {
        [2, 2, 2, 3, 0, 0, 0, 1] => "10 011  1 1  00 011  0" => [2, 2, 2, 3, 0, 0, 0, 1],
    });
    assert_field!(#[game(runs)] Vec<bool> { vec![] => "10" => vec![], vec![true, false, false] => "0101 1 1 0" => vec![true, false, false] });
    assert_field!(#[game(runs, len = 3)] Option<VecDeque<()>> { Some([(); 3].into()) => "1" => Some([(); 3].into()) });
}

#[test]
fn every_list_has_one_code_and_no_code_is_wasted() {
    field!(Three(runs, range = 0..3): [u8; 5]);
    field!(Nested(runs, len = ..4, each(runs)): Vec<[bool; 2]>);
    assert_eq!(count_values::<Three>(Plain), 3_usize.pow(5));
    assert_eq!(count_values::<Nested>(Plain), 1 + 4 + 16 + 64);
    gamecodec_tests::laws::check::<(Three, Nested)>();
    assert_eq!(Three::MAX_BITS, Some(15));
}

#[test]
fn a_chunk_of_layers_takes_a_few_bytes() {
    field!(Chunk(runs): Box<[u16; 32 * 32 * 32]>);
    let mut chunk = Chunk(vec![0; 32 * 32 * 32].try_into().unwrap());
    chunk.0[..10_000].fill(1);
    chunk.0[10_000..12_000].fill(300);
    let bytes = gamecodec::to_vec(&chunk).unwrap();
    assert!(bytes.len() <= 13, "{}", bytes.len());
    assert_eq!(gamecodec::from_slice::<Chunk>(&bytes).unwrap(), chunk);
}

#[test]
fn elements_are_equal_if_their_codes_are() {
    field!(Floats(runs): Vec<f32>);
    let decoded: Floats =
        gamecodec::from_slice(&gamecodec::to_vec(&Floats(vec![0.0, -0.0, -0.0])).unwrap()).unwrap();
    assert_eq!(decoded.0.iter().map(|zero| zero.is_sign_negative()).collect::<Vec<_>>(), [false, true, true]);
    assert_field!(#[game(runs, range = 0..=3, step = 1)] [f32; 2] { [0.9, 1.1] => "01 0" => [1.0, 1.0] });
    field!(Words(runs): Vec<String>);
    let long = "long enough for several words of bits".repeat(3);
    assert_exact(Words(
        [&long, &long, "", &format!("{long}a"), &format!("{long}`")].map(String::from).into(),
    ));
    field!(Bad(runs, range = 0..4): Vec<u8>);
    assert_eq!(refusal(&Bad(vec![1, 1, 9])), "Bad.0[2]: 9 is outside 0..=3");
}

#[test]
fn each_copy_counts_against_the_memory_limit() {
    field!(Rows(runs): Vec<Vec<u8>>);
    let rows = Rows(vec![vec![7; 1000]; 100]);
    let bytes = gamecodec::to_vec(&rows).unwrap();
    let needed = 100 * (1000 + size_of::<Vec<u8>>() as u64);
    for (memory, outcome) in [(needed, Ok(())), (needed - 1, Err(ErrorKind::Limit))] {
        let codec = Codec::new().with_limits(Limits::new().with_memory(memory).with_memory_per_byte(0));
        assert_eq!(codec.to_vec(&rows).map(drop).map_err(|error| error.kind()), outcome);
        assert_eq!(codec.from_slice::<Rows>(&bytes).map(drop).map_err(|error| error.kind()), outcome);
    }
}

#[test]
fn an_older_reader_keeps_in_step() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    struct Old(u8);

    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    struct New(u8, #[game(since = 1)] u8);

    field!(Olds(runs): Vec<Old>);
    field!(News(runs): Vec<New>);
    let bytes =
        gamecodec::to_vec(&News(vec![New(1, 2), New(1, 2), New(1, 3), New(1, 0), New(4, 0)])).unwrap();
    assert_eq!(gamecodec::from_slice::<Olds>(&bytes).unwrap(), Olds([1, 1, 1, 1, 4].map(Old).into()));
}

#[test]
fn a_deep_tree_is_encoded_once() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct Tree<T>(T, #[game(runs)] Vec<Tree<T>>);

    // Twice at each level would never end.
    let tree = (0..60).fold(Tree(0_u8, vec![]), |below, label| Tree(label, vec![below]));
    assert_eq!(gamecodec::from_slice::<Tree<u8>>(&gamecodec::to_vec(&tree).unwrap()).unwrap(), tree);
    let small = Tree(1_u8, vec![Tree(2, vec![]); 3]);
    assert_decodes(&small, &small);
}

#[test]
fn it_is_in_the_fingerprint() {
    assert_all_differ(&[
        fingerprint!(#[game(runs)] Vec<u8>),
        fingerprint!(#[game(len = 0..)] Vec<u8>),
        fingerprint!(#[game(runs, gamma)] Vec<u8>),
        fingerprint!(#[game(runs, len = 2)] Vec<u8>),
        fingerprint!(
            #[game(runs)]
            [u8; 2]
        ),
    ]);
}
