//! Runs the Rust blocks of the README and the docs.

macro_rules! pages {
    ($($(#[$cfg:meta])* $module:ident $path:literal;)*) => {$(
        $(#[$cfg])*
        #[doc = include_str!($path)]
        mod $module {}
    )*};
}

pages! {
    choosing_a_game "../../docs/custom-games.md";
    writing_a_game "../../docs/writing-a-game.md";
    readme "../../README.md";
    guarantees "../../docs/guarantees.md";
    attributes "../../docs/attributes.md";
    format_attributes "../../docs/format/attributes.md";
    format_codes "../../docs/format/codes.md";
    #[cfg(all(feature = "arbitrary", feature = "arrayvec", feature = "bitflags", feature = "glam", feature = "proptest"))]
    ecosystem "../../docs/ecosystem.md";
    #[cfg(feature = "serde")]
    serde "../../docs/serde.md";
    #[cfg(feature = "serde")]
    format_serde "../../docs/format/serde.md";
    #[cfg(feature = "serde")]
    format_serde_any "../../docs/format/serde-any.md";
    evolution "../../docs/evolution.md";
    deltas "../../docs/deltas.md";
    #[cfg(feature = "file")]
    files "../../docs/files.md";
    #[cfg(feature = "columns")]
    columns "../../docs/columns.md";
    #[cfg(feature = "adaptive")]
    adaptive "../../docs/compression.md";
    #[cfg(all(feature = "description", feature = "file"))]
    descriptions "../../docs/descriptions.md";
    #[cfg(all(feature = "cobs", feature = "tokio-util"))]
    streams "../../docs/streams.md";
    #[cfg(feature = "key")]
    keys "../../docs/keys.md";
    #[cfg(feature = "key")]
    format_key "../../docs/format/key.md";
    benchmarks "../../docs/benchmarks.md";
    explain "../../docs/explain.md";
}
