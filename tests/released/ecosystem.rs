//! The default games of other crates' types.

#[test]
#[cfg(feature = "glam")]
fn glam() {
    use glam::*;

    fn counting<T: TryFrom<u8, Error: std::fmt::Debug>, const N: usize>() -> [T; N] {
        std::array::from_fn(|at| T::try_from(at as u8 + 1).unwrap())
    }
    crate::pin::types! { "glam.txt":
        Vec2 = Vec2::from_array(counting());
        Vec3 = Vec3::from_array(counting());
        Vec4 = Vec4::from_array(counting());
        Quat = Quat::from_array(counting());
        Vec3A = Vec3A::from_array(counting());
        Mat2 = Mat2::from_cols_array(&counting());
        Mat3 = Mat3::from_cols_array(&counting());
        Mat4 = Mat4::from_cols_array(&counting());
        Affine2 = Affine2::from_cols_array(&counting());
        Mat3A = Mat3A::from_cols_array(&counting());
        Affine3A = Affine3A::from_cols_array(&counting());
        DVec2 = DVec2::from_array(counting());
        DVec3 = DVec3::from_array(counting());
        DVec4 = DVec4::from_array(counting());
        DQuat = DQuat::from_array(counting());
        DMat2 = DMat2::from_cols_array(&counting());
        DMat3 = DMat3::from_cols_array(&counting());
        DMat4 = DMat4::from_cols_array(&counting());
        DAffine2 = DAffine2::from_cols_array(&counting());
        DAffine3 = DAffine3::from_cols_array(&counting());
        I8Vec2 = I8Vec2::from_array(counting());
        I8Vec3 = I8Vec3::from_array(counting());
        I8Vec4 = I8Vec4::from_array(counting());
        I16Vec2 = I16Vec2::from_array(counting());
        I16Vec3 = I16Vec3::from_array(counting());
        I16Vec4 = I16Vec4::from_array(counting());
        IVec2 = IVec2::from_array(counting());
        IVec3 = IVec3::from_array(counting());
        IVec4 = IVec4::from_array(counting());
        I64Vec2 = I64Vec2::from_array(counting());
        I64Vec3 = I64Vec3::from_array(counting());
        I64Vec4 = I64Vec4::from_array(counting());
        U8Vec2 = U8Vec2::from_array(counting());
        U8Vec3 = U8Vec3::from_array(counting());
        U8Vec4 = U8Vec4::from_array(counting());
        U16Vec2 = U16Vec2::from_array(counting());
        U16Vec3 = U16Vec3::from_array(counting());
        U16Vec4 = U16Vec4::from_array(counting());
        UVec2 = UVec2::from_array(counting());
        UVec3 = UVec3::from_array(counting());
        UVec4 = UVec4::from_array(counting());
        U64Vec2 = U64Vec2::from_array(counting());
        U64Vec3 = U64Vec3::from_array(counting());
        U64Vec4 = U64Vec4::from_array(counting());
        BVec2 = BVec2::from_array(std::array::from_fn(|at| at != 1));
        BVec3 = BVec3::from_array(std::array::from_fn(|at| at != 1));
        BVec4 = BVec4::from_array(std::array::from_fn(|at| at != 1));
    }
}

#[test]
#[cfg(feature = "chrono")]
fn chrono() {
    use chrono::*;

    let time: DateTime<FixedOffset> = "2024-02-29T12:30:15.250+05:45".parse().unwrap();
    crate::pin::types! { "chrono.txt":
        NaiveDate = time.date_naive();
        NaiveTime = time.time();
        NaiveDateTime = time.naive_utc();
        DateTime<Utc> = time.to_utc();
        DateTime<FixedOffset> = time;
        FixedOffset = *time.offset();
        TimeDelta = TimeDelta::microseconds(-90_000_001);
        Weekday = Weekday::Thu;
        Month = Month::February;
    }
}

#[test]
#[cfg(feature = "jiff")]
fn jiff() {
    let time = jiff::civil::date(2024, 2, 29).at(12, 30, 15, 250);
    let zone = jiff::tz::TimeZone::fixed(jiff::tz::offset(-5));
    crate::pin::types! { "jiff.txt":
        jiff::Timestamp = "1969-12-31T23:59:59.750Z".parse().unwrap();
        jiff::civil::Date = time.date();
        jiff::civil::Time = time.time();
        jiff::civil::DateTime = time;
        jiff::civil::Weekday = time.weekday();
        jiff::tz::Offset = jiff::tz::offset(-5);
        jiff::tz::TimeZone = zone.clone();
        jiff::SignedDuration = jiff::SignedDuration::from_micros(-90_000_001);
        jiff::Span = "-P1Y2M3DT4H5.006S".parse().unwrap();
        jiff::ZonedDateTime = "2024-02-29T12:30:15-05:00[-05:00]".parse().unwrap();
    }
}

#[test]
#[cfg(all(feature = "arrayvec", feature = "heapless"))]
fn bounded_containers() {
    crate::pin::types! { "bounded-containers.txt":
        arrayvec::ArrayVec<u8, 4> = [3, 1].into_iter().collect();
        arrayvec::ArrayString<8> = "né".parse().unwrap();
        heapless::Vec<u8, 4> = [3, 1].into_iter().collect();
        heapless::Deque<u8, 4> = [3, 1].try_into().unwrap();
        heapless::String<8> = "né".parse().unwrap();
        heapless::LinearMap<u8, bool, 4> = [(3, true), (1, false)].into_iter().collect();
        heapless::index_map::FnvIndexMap<u8, bool, 4> = [(3, true), (1, false)].into_iter().collect();
        heapless::index_set::FnvIndexSet<u8, 4> = [3, 1].into_iter().collect();
    }
}

#[test]
#[cfg(all(feature = "bytes", feature = "indexmap", feature = "smallvec"))]
fn growing_containers() {
    crate::pin::types! { "growing-containers.txt":
        bytes::Bytes = vec![3, 1].into();
        bytes::BytesMut = b"ab"[..].into();
        smallvec::SmallVec<[u8; 4]> = vec![3, 1].into();
        indexmap::IndexSet<u8> = [2, 3, 1].into();
        indexmap::IndexMap<u8, bool> = [(3, true), (1, false)].into();
    }
}

#[test]
#[cfg(all(feature = "num-bigint", feature = "rust_decimal", feature = "uuid"))]
fn numbers() {
    crate::pin::types! { "numbers.txt":
        num_bigint::BigUint = u128::MAX.into();
        rust_decimal::Decimal = "-19.99".parse().unwrap();
        uuid::Uuid = uuid::Uuid::from_u128(0x0123_4567_89ab_cdef << 40);
    }
}
