//! The rarer types of other crates, and the rarer values.

#[cfg(feature = "glam")]
#[test]
fn glams_other_affine_transform_and_masks() {
    use gamecodec_tests::assert_code;
    use glam::{Affine3, Affine3A, BVec3A, BVec4A, Vec3};

    assert_code((BVec3A::new(true, false, true), BVec4A::new(false, false, true, true)), "101 0011");
    let bytes = gamecodec::to_vec(&Affine3A::from_translation(Vec3::X)).unwrap();
    assert_eq!(gamecodec::from_slice::<Affine3>(&bytes).unwrap(), Affine3::from_translation(Vec3::X));
}

#[cfg(feature = "jiff")]
#[test]
fn jiffs_week_dates_and_eras() {
    use jiff::civil::{Era, ISOWeekDate, date};

    gamecodec_tests::assert_code([Era::BCE, Era::CE], "01");
    let day = date(2021, 1, 3);
    assert_eq!(
        gamecodec::from_slice::<ISOWeekDate>(&gamecodec::to_vec(&day).unwrap()).unwrap(),
        day.iso_week_date()
    );
    for week_date in [ISOWeekDate::MIN, ISOWeekDate::MAX] {
        assert_eq!(
            gamecodec::from_slice::<ISOWeekDate>(&gamecodec::to_vec(&week_date).unwrap()).unwrap(),
            week_date
        );
    }
}

#[cfg(feature = "hashbrown")]
#[test]
fn hashbrowns_containers_have_the_standard_codes() {
    use std::collections::{BTreeMap, BTreeSet};
    use std::hash::RandomState;

    #[derive(gamecodec::GameCodec, Debug, PartialEq)]
    struct Scores<M, S>(M, S);

    #[derive(gamecodec::GameCodec, Debug, PartialEq)]
    struct Small(
        #[game(key(range = 0..4), value(gamma))] hashbrown::HashMap<u8, u32, RandomState>,
        #[game(range = 0..4)] hashbrown::HashSet<u8, RandomState>,
    );

    let small = Small([(3, 0), (1, 9)].into_iter().collect(), [2, 0].into_iter().collect());
    assert_eq!(gamecodec::from_slice::<Small>(&gamecodec::to_vec(&small).unwrap()).unwrap(), small);
    let standard = Scores(BTreeMap::from([(3_u8, 0_u32), (1, 9)]), BTreeSet::from([2_u8, 0]));
    assert_eq!(gamecodec::to_vec(&Scores(small.0, small.1)).unwrap(), gamecodec::to_vec(&standard).unwrap());
}

#[cfg(feature = "rust_decimal")]
#[test]
fn a_decimal_with_a_scale_above_28_keeps_its_value() {
    use rust_decimal::Decimal;

    let rate = Decimal::new(15, 4).round_sf(28).unwrap();
    assert_eq!(rate.scale(), 30);
    let decoded: Decimal = gamecodec::from_slice(&gamecodec::to_vec(&rate).unwrap()).unwrap();
    assert_eq!((decoded, decoded.scale()), (Decimal::new(15, 4), 28));
}

#[cfg(feature = "heapless")]
#[test]
fn a_capacity_bounds_a_list_under_any_attribute() {
    use gamecodec::GameCodec;

    macro_rules! assert_bounded {
        ($(($($attribute:tt)*))*) => {$({
            #[derive(GameCodec, Debug)]
            struct Field(#[game($($attribute)*)] heapless::Vec<u32, 8>);
            assert!(Field::MAX_BITS.is_some(), stringify!($($attribute)*));
            gamecodec_tests::laws::check::<Field>();
        })*};
    }
    assert_bounded! { (sorted) (multiset) (runs) (each(gamma)) }
}
