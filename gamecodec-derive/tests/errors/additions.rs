use gamecodec::GameCodec;

#[derive(GameCodec)]
struct NoRoom(#[game(since = 1)] u8);

#[derive(GameCodec)]
#[game(extensible)]
struct SinceZero(#[game(since = 0)] u8);

#[derive(GameCodec)]
#[game(extensible)]
struct Skipped(#[game(since = 1, skip)] u8);

#[derive(GameCodec)]
#[game(extensible)]
struct NamesAnAddition(#[game(since = 1)] u8, #[game(range = 0..=_0)] u8);

#[derive(GameCodec)]
enum ClosedOther { #[game(other)] Other }

#[derive(GameCodec)]
enum ClosedAddition { First, #[game(since = 1)] Added }

#[derive(GameCodec)]
#[game(extensible)]
enum ClosedVariant { Grown(#[game(since = 1)] u8) }

#[derive(GameCodec)]
#[game(extensible)]
enum OtherWithField { #[game(other)] Other(u8) }

#[derive(GameCodec)]
#[game(extensible)]
enum TwoOthers { #[game(other)] First, #[game(other)] Second }

#[derive(GameCodec)]
#[game(extensible)]
enum WeightedAddition { First, #[game(since = 1, weight = 2)] Added }

#[derive(GameCodec)]
enum SameTag { First, #[game(tag = 0)] Second }

#[derive(GameCodec)]
enum QuotedTag { #[game(tag = "two")] First }

fn main() {}
