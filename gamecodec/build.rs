//! Tells the library whether to trade speed for flash, which `cfg` alone cannot.

use std::env::var;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(small_code)");
    println!("cargo::rerun-if-env-changed=GAMECODEC_SMALL_CODE");
    let is_firmware =
        var("CARGO_FEATURE_STD").is_err() && matches!(var("OPT_LEVEL").as_deref(), Ok("s" | "z"));
    if var("GAMECODEC_SMALL_CODE").map_or(is_firmware, |setting| setting == "1") {
        println!("cargo::rustc-cfg=small_code");
    }
}
