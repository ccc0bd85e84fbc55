//! Checks that a game's description agrees with it. The other helpers call this, so it covers every type that they do.

use gamecodec::bitvec::{order::Msb0, slice::BitSlice};
use gamecodec::description::Value;
use gamecodec::player::{Question, ValueSink};
use gamecodec::{Codec, Description, ErrorKind, Game, Limits, Place, Result, Schema, to_vec};

/// What may keep a game from being described: whatever its error says besides these is a failure.
const UNDESCRIBED: &[&str] = &[
    "::papers::",
    "this `serde` field cannot be described",
    "::boxed::",
    "::prefix::",
    "SignedGamma",
    "SetByGame",
    "::delta::",
    "earlier fields choose",
];

/// A game, and its description after a trip through JSON.
pub struct Pair<G> {
    codec: Codec<G>,
    described: Codec<Description>,
    roomy: Option<Codec<Description>>,
    description: Description,
}

impl<G> Pair<G> {
    /// `None` for a game that is written by hand, is documented to have no description, or has a `serde_any` field.
    #[track_caller]
    pub fn new<T>(game: G, limits: Limits) -> Option<Self>
    where
        G: Game<T>,
    {
        let text = match Description::of_game(&game) {
            Ok(description) => description.to_json(),
            Err(error) => {
                let message = error.to_string();
                let is_own =
                    ["`gamecodec::", "`core::", "`alloc::", "`std::"].iter().any(|own| message.contains(own));
                let is_expected = UNDESCRIBED.iter().any(|known| message.contains(known));
                assert!(is_expected || !is_own && message.contains("the game of `"), "{message}");
                return None;
            }
        };
        if text.contains(r#""type": "any""#) {
            // It has many codes for one value, and the types' names choose among them.
            return None;
        }
        let description = Description::from_json(&text).unwrap();
        assert_eq!(to_vec(&Schema::of_game(&description)).unwrap(), to_vec(&Schema::of_game(&game)).unwrap());
        // These may be charged for what their `Value`s take, at most 4 bytes for each value.
        let is_charged_more = [r#"set""#, r#""map""#, r#""distinct""#].iter().any(|kind| text.contains(kind));
        let roomy = is_charged_more
            .then(|| Codec::of(description.clone()).with_limits(limits.with_memory(16 * limits.memory())));
        let described = Codec::of(description.clone()).with_limits(limits);
        Some(Self { codec: Codec::of(game).with_limits(limits), described, roomy, description })
    }

    /// The codec for bits that the Rust type has the memory for.
    fn described(&self, fits: bool) -> &Codec<Description> {
        self.roomy.as_ref().filter(|_| fits).unwrap_or(&self.described)
    }

    /// Checks that both read the same from any bits, or fail alike.
    #[track_caller]
    pub fn check_bits<T>(&self, bits: &BitSlice<u8, Msb0>)
    where
        G: Game<T>,
    {
        let text = self.description.to_json();
        let ours = self.codec.from_bits::<T>(bits);
        let fits = !ours.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit);
        match (ours, self.described(fits).from_bits::<Value>(bits)) {
            (Ok((value, rest)), Ok((_, described_rest))) => {
                assert_eq!(rest.len(), described_rest.len(), "{text}");
                self.check_value(&value);
            }
            (Err(error), _) if error.kind() == ErrorKind::Invalid && self.description.is_validated() => {}
            (Err(ours), Err(theirs)) if ours.kind() == theirs.kind() => {}
            // A description gives `usize` 64 bits on every target.
            (Err(ours), Ok(_)) if usize::BITS < 64 && ours.to_string().contains("this target's integer") => {}
            // The derived decoder looks for the input's end only after its last field.
            (Err(ours), Err(theirs)) if [ours.kind(), theirs.kind()].contains(&ErrorKind::Truncated) => {}
            (ours, theirs) => panic!("{:?} but {:?} from {bits} in {text}", ours.map(drop), theirs.map(drop)),
        }
    }

    /// Checks that the value has the same bits, places and leaves both ways, and survives JSON. Returns that JSON.
    #[track_caller]
    pub fn check_value<T>(&self, value: &T) -> String
    where
        G: Game<T>,
    {
        let (text, code) = (self.description.to_json(), self.codec.to_bits(value).unwrap());
        let (dynamic, rest): (Value, _) =
            self.described(true).from_bits(&code).unwrap_or_else(|error| panic!("{error} in {text}"));
        assert!(rest.is_empty(), "{dynamic:?} in {text}");
        assert_eq!(self.described(true).to_bits(&dynamic).unwrap(), code, "{dynamic:?} in {text}");

        let (mut ours, mut theirs) = (Steps::default(), Steps::default());
        self.codec.to_values(value, &mut ours).unwrap();
        self.described(true).to_values(&dynamic, &mut theirs).unwrap();
        assert!(ours.0 == theirs.0, "{:?}\nbut\n{:?} in {text}", ours.0, theirs.0);

        let mut json = Vec::new();
        self.description.root().write_json(&dynamic, &mut json).unwrap();
        let json = String::from_utf8(json).unwrap();
        let read = self
            .description
            .root()
            .read_json(&json)
            .unwrap_or_else(|error| panic!("{error} for {json} in {text}"));
        assert_eq!(read, dynamic, "{json} in {text}");
        json
    }
}

/// Checks one value of a game, if that has a description.
#[track_caller]
pub fn check_value<T>(game: impl Game<T>, value: &T) {
    if let Some(pair) = Pair::new(game, Limits::new()) {
        pair.check_value(value);
    }
}

#[derive(Debug, PartialEq)]
enum Step {
    Enter(Place),
    Leave,
    Number(Question, u128),
    Text(String),
    Bits(u64, u32),
}

/// All that a player of values is told.
#[derive(Default)]
struct Steps(Vec<Step>);

impl Steps {
    fn push(&mut self, step: Step) -> Result<()> {
        self.0.push(step);
        Ok(())
    }
}

impl ValueSink for Steps {
    fn enter(&mut self, place: Place) -> Result<()> {
        self.push(Step::Enter(place))
    }

    fn leave(&mut self) -> Result<()> {
        self.push(Step::Leave)
    }

    fn number(&mut self, question: &Question, index: u128) -> Result<()> {
        self.push(Step::Number(*question, index))
    }

    fn text(&mut self, text: &str) -> Result<()> {
        self.push(Step::Text(text.into()))
    }

    fn bits(&mut self, bits: u64, count: u32) {
        self.0.push(Step::Bits(bits, count));
    }
}
