//! `uuid` and `rust_decimal`.

use gamecodec::GameCodec;
use gamecodec_tests::{assert_code, laws};
use rust_decimal::Decimal;
use uuid::Uuid;

#[test]
fn a_uuid_is_its_bytes() {
    let uuid: Uuid = "67e55044-10b1-426f-9247-bb680e5fe0c8".parse().unwrap();
    assert_eq!(gamecodec::to_vec(&uuid).unwrap(), uuid.as_bytes());
    assert_eq!(Uuid::MAX_BITS, Some(128));
    laws::check::<Uuid>();
}

#[test]
fn a_decimal_is_its_sign_scale_and_digits() {
    assert_code(Decimal::ZERO, "0 0000 1");
    assert_code(Decimal::new(-1999, 2), "1 0010 0001011 1111010000");
    laws::check::<Decimal>();
}

#[test]
fn a_decimal_keeps_how_it_is_written() {
    let extremes = [Decimal::MAX, Decimal::MIN, Decimal::new(1, 28), -Decimal::ZERO];
    for decimal in extremes.into_iter().chain([Decimal::new(10, 1), Decimal::new(100, 2)]) {
        let decoded: Decimal = gamecodec::from_slice(&gamecodec::to_vec(&decimal).unwrap()).unwrap();
        assert_eq!(decoded.serialize(), decimal.serialize());
        assert!(Some(gamecodec::bit_len(&decimal).unwrap()) <= Decimal::MAX_BITS);
    }
}
