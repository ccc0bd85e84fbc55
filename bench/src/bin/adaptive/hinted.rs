//! The real records again, with compactly's hints.
//!
//! compactly models each field alone, so each has the hint that made its column smallest of all those that its type
//! accepts. A message is too short to gain from a dictionary or an order, so it has other hints than a batch.

use compactly::{Compressible, Decimal, Encode, LowCardinality, Normal, Small, Sorted};
use gamecodec_bench::real;

/// A record that compactly can code.
pub trait Hinted: Sized {
    /// The size of all the records as one `Vec`.
    fn batch_size(records: &[Self]) -> usize;

    /// The size of one record alone.
    fn message_size(&self) -> usize;
}

macro_rules! hinted {
    ($($record:ident { $($field:ident: $type:ty = $batch:ident, $message:ident;)* })*) => {$(
        impl Hinted for real::$record {
            fn batch_size(records: &[Self]) -> usize {
                #[derive(Encode)]
                struct Twin {
                    $($field: compactly::Encoded<$type, $batch>,)*
                }
                let twin = |record: &Self| Twin { $($field: record.$field.clone().into(),)* };
                compactly::encode(&records.iter().map(twin).collect::<Vec<Twin>>()).len()
            }

            fn message_size(&self) -> usize {
                #[derive(Encode)]
                struct Twin {
                    $($field: compactly::Encoded<$type, $message>,)*
                }
                compactly::encode(&Twin { $($field: self.$field.clone().into(),)* }).len()
            }
        }
    )*};
}

hinted! {
    Hit {
        ip: [u8; 4] = Normal, Normal;
        time: u32 = Sorted, Small;
        method: String = LowCardinality, Normal;
        path: String = LowCardinality, Normal;
        protocol: String = LowCardinality, Normal;
        status: u16 = LowCardinality, Small;
        bytes: Option<u32> = LowCardinality, Normal;
        referrer: String = Compressible, Normal;
        agent: String = LowCardinality, Normal;
    }
    Flight {
        minute: u32 = Sorted, Small;
        delay: i16 = Small, Small;
        distance: u16 = LowCardinality, Small;
        origin: String = LowCardinality, Normal;
        destination: String = LowCardinality, Normal;
    }
    Match {
        year: u16 = Sorted, Small;
        month: u8 = Sorted, Small;
        day: u8 = Sorted, Small;
        division: String = LowCardinality, Normal;
        home: String = LowCardinality, Normal;
        away: String = LowCardinality, Normal;
        home_score: Option<u8> = Normal, Normal;
        away_score: Option<u8> = Normal, Normal;
    }
    Quake {
        id: String = LowCardinality, Normal;
        mag: f64 = Decimal, Decimal;
        place: String = LowCardinality, Normal;
        time: u64 = Small, Small;
        updated: u64 = Sorted, Small;
        tz: i16 = Sorted, Small;
        felt: Option<u32> = Normal, Normal;
        cdi: Option<f64> = Normal, Normal;
        alert: Option<String> = LowCardinality, Normal;
        status: String = LowCardinality, Normal;
        tsunami: bool = Normal, Normal;
        sig: u16 = Small, Small;
        net: String = LowCardinality, Normal;
        nst: Option<u16> = Normal, Normal;
        dmin: Option<f64> = Normal, Normal;
        rms: Option<f64> = Normal, Normal;
        gap: Option<f64> = Normal, Normal;
        mag_type: String = LowCardinality, Normal;
        kind: String = LowCardinality, Normal;
        pos: [f64; 3] = Normal, Normal;
    }
}
