//! Runs the Rust blocks of the README and the docs.

macro_rules! pages {
    ($($(#[$cfg:meta])* $module:ident $path:literal;)*) => {$(
        $(#[$cfg])*
        #[doc = include_str!($path)]
        mod $module {}
    )*};
}

pages! {
    readme "../../README.md";
    #[cfg(feature = "serde")]
    tutorial "../../docs/tutorial.md";
    #[cfg(feature = "tokio-util")]
    network "../../docs/recipes/network.md";
    #[cfg(feature = "cobs")]
    devices "../../docs/recipes/devices.md";
    #[cfg(feature = "columns")]
    archives "../../docs/recipes/archives.md";
    #[cfg(feature = "key")]
    hashing "../../docs/recipes/hashing.md";
    #[cfg(all(feature = "description", feature = "file"))]
    languages "../../docs/recipes/languages.md";
    attributes "../../docs/attributes.md";
    guarantees "../../docs/guarantees.md";
    evolution "../../docs/evolution.md";
    #[cfg(feature = "serde")]
    serde "../../docs/serde.md";
    #[cfg(all(feature = "arbitrary", feature = "arrayvec", feature = "bitflags", feature = "glam", feature = "proptest"))]
    ecosystem "../../docs/ecosystem.md";
    explain "../../docs/explain.md";
    custom_games "../../docs/custom-games.md";
    deltas "../../docs/deltas.md";
    #[cfg(feature = "file")]
    files "../../docs/files.md";
    #[cfg(all(feature = "adaptive", feature = "columns"))]
    compression "../../docs/compression.md";
    #[cfg(all(feature = "description", feature = "file"))]
    descriptions "../../docs/descriptions.md";
    format_attributes "../../docs/format/attributes.md";
    format_codes "../../docs/format/codes.md";
    #[cfg(feature = "serde")]
    format_serde "../../docs/format/serde.md";
    #[cfg(feature = "serde")]
    format_serde_any "../../docs/format/serde-any.md";
    #[cfg(feature = "key")]
    format_key "../../docs/format/key.md";
}
