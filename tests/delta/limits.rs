//! Memory and time stay in proportion.

use fastrand::Rng;
use gamecodec::delta::{self, Baseline, Receiver, Sender};
use gamecodec::games::list;
use gamecodec::{Codec, ErrorKind, GameCodec, Limits};

#[test]
fn millions_of_elements_with_no_bits_are_refused() {
    assert_eq!(Baseline::new(&vec![(); 16_000_000]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        delta::from_slice(&vec![(); 1000], &delta::to_vec(&vec![(); 1000], &vec![(); 9]).unwrap())
            .unwrap()
            .len(),
        9
    );
}

#[test]
fn a_chain_of_deltas_cannot_pass_the_limit() {
    // Each element takes one bit, and earns far less than its size.
    type Wide = Option<[u64; 127]>;
    for per_byte in [0, 256] {
        let limits = Limits::new().with_memory(1 << 20).with_memory_per_byte(per_byte);
        let (mut value, mut refusals) = (Vec::<Wide>::new(), 0);
        for _ in 0..12 {
            let bytes = delta::to_vec(&value, &vec![None; value.len() + 1000]).unwrap();
            match Codec::of(Baseline::new(&value).unwrap()).with_limits(limits).from_slice(&bytes) {
                Ok(next) => value = next,
                Err(error) => refusals += u32::from(error.kind() == ErrorKind::Limit),
            }
        }
        assert_eq!((value.len(), refusals), (1000, 11));
    }
}

#[test]
fn a_base_counts_once_however_often_it_is_used() {
    let base = "x".repeat(1 << 16);
    let codec = Codec::of(list(Baseline::new(&base).unwrap()));
    let copies = |count: usize| {
        let strict = codec.clone().with_limits(Limits::new().with_memory(1 << 16));
        strict
            .from_slice::<Vec<String>>(&codec.to_vec(&vec![base.clone(); count]).unwrap())
            .map(|all| all.len())
    };
    assert_eq!(copies(2).ok(), Some(2));
    assert_eq!(copies(3).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_base_too_large_for_the_limit_earns_its_own_memory() {
    let (base, limits) = (vec![u64::MAX; 10_000], Limits::new().with_memory(100));
    let codec = Codec::of(Baseline::new(&base).unwrap()).with_limits(limits);
    assert_eq!(codec.from_slice(&codec.to_vec(&base).unwrap()).unwrap(), base);
}

/// Each of these takes minutes if every pair of elements is compared in full.
#[test]
fn lists_of_very_different_shapes() {
    let mut random = Rng::with_seed(1);
    let mut noise = |count: usize| (0..count).map(|_| random.u8(..)).collect::<Vec<u8>>();
    let (short, long): (Vec<_>, _) = ((0..1000).map(|_| noise(3)).collect(), vec![noise(200_000)]);
    for (base, next) in [(&short, &long), (&long, &short)] {
        assert!(delta::from_slice(base, &delta::to_vec(base, next).unwrap()).unwrap() == *next);
    }
    let mut rotated = long[0].clone();
    rotated.rotate_left(1000);
    let bytes = delta::to_vec(&long[0], &rotated).unwrap();
    assert!(bytes.len() < 1020 && delta::from_slice(&long[0], &bytes).unwrap() == rotated);
}

#[test]
fn only_a_small_base_that_is_over_the_limit_is_free() {
    let is_allowed = |limit: u64, base: usize, next: usize| {
        let (base, limits) = (vec![1u8; base], Limits::new().with_memory(limit).with_memory_per_byte(0));
        let bytes = delta::to_vec(&base, &vec![1u8; next]).unwrap();
        Codec::of(Baseline::new(&base).unwrap()).with_limits(limits).from_slice::<Vec<u8>>(&bytes).is_ok()
    };
    assert!(is_allowed(1000, 900, 1000) && !is_allowed(1000, 1000, 1001));
    assert!(is_allowed(1000, 65_536, 66_536) && !is_allowed(1000, 65_537, 65_537));
}

/// It takes minutes if the rest of the chain is passed at each link.
#[test]
fn a_long_chain_of_boxes() {
    #[derive(GameCodec)]
    enum Link {
        End(u8),
        Field(Box<Link>, u8),
        Element([Box<Link>; 2]),
    }
    const LINKS: u32 = 30_000;
    let chain = |end: u8| {
        let wrap = |inner: Link, level: u32| match level % 2 {
            0 => Link::Field(Box::new(inner), 7),
            _ => Link::Element([Box::new(inner), Box::new(Link::End(7))]),
        };
        // To drop it would take too deep a stack.
        &*Box::leak(Box::new((0..LINKS).fold(Link::End(end), wrap)))
    };
    let codec = Codec::new().with_limits(Limits::new().with_depth(LINKS + 9));
    let (base, next) = (Baseline::of(codec, chain(1)).unwrap(), chain(2));
    let bytes = delta::between(&base, &Baseline::of(codec, next).unwrap()).unwrap();
    let code = codec.to_vec(next).unwrap();
    assert!(bytes.len() < code.len() / 2);
    let got = Codec::of(base).with_limits(Limits::new().with_depth(LINKS + 9)).from_slice(&bytes).unwrap();
    assert!(codec.to_vec::<Link>(Box::leak(Box::new(got))).unwrap() == code);
}

#[test]
fn ever_new_domains_leave_room_for_other_kinds_of_leaf() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct State(#[game(sorted)] Vec<u32>, Vec<(u8, bool, String)>);
    let state = |tick: u32| {
        State((0..300).map(|n| 1000 * n + tick).collect(), vec![(1, true, "a".into()); 3000 * tick as usize])
    };
    let size = |state: &State| {
        let mut kept = None;
        let used = mockalloc::record_allocs(|| kept = Some(Baseline::new(state).unwrap()));
        used.mem_allocated() - used.mem_freed()
    };
    assert!(size(&state(1)) - size(&state(0)) < 3000 * 12);
    let (mut sender, mut receiver) = (Sender::new(), Receiver::<State>::new());
    for tick in [0, 1, 0, 2] {
        sender.update(&state(tick)).unwrap();
        assert!(receiver.receive(&sender.send(0).unwrap()).unwrap() == state(tick));
        sender.acknowledge(0, &receiver.ack()).unwrap();
    }
}
