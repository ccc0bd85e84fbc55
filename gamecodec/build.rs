//! Picks the code for the target: whether to trade speed for flash, and whether to use vector instructions.

use std::env::var;

/// Sets the `cfg` of `name` if `is_set`.
fn set(name: &str, is_set: bool) {
    println!("cargo::rustc-check-cfg=cfg({name})");
    if is_set {
        println!("cargo::rustc-cfg={name}");
    }
}

/// What the user chose in an environment variable, if anything.
fn chosen(variable: &str) -> Option<bool> {
    println!("cargo::rerun-if-env-changed={variable}");
    var(variable).ok().map(|setting| setting == "1")
}

fn main() {
    let has_std = var("CARGO_FEATURE_STD").is_ok();
    let is_firmware = !has_std && matches!(var("OPT_LEVEL").as_deref(), Ok("s" | "z"));
    set("small_code", chosen("GAMECODEC_SMALL_CODE").unwrap_or(is_firmware));
    // Only `std` can ask the processor what it has.
    let can_ask = has_std && var("CARGO_CFG_TARGET_ARCH").as_deref() == Ok("x86_64");
    set("vector_kernels", chosen("GAMECODEC_PORTABLE") != Some(true) && can_ask);
}
