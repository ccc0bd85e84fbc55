# What the scripts in this folder share.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
cache=${GAMECODEC_CI_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/gamecodec-ci}
oldest_rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

# Nothing here is built twice, so incremental builds and debug information would only cost time.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$root/target}"
export PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
# A check never adds a golden or rewrites a snapshot.
unset BLESS UPDATE_EXPECT TRYBUILD

fail() {
    echo "error: $*" >&2
    exit 1
}

step() {
    printf '\n== [%4ds] %s\n' "$SECONDS" "$*"
    "$@"
}

# Runs the function `part_NAME` for each name after the first argument, or for each name in it if there is none.
run_parts() {
    local all=$1 part TIMEFORMAT
    shift
    for part in "$@"; do
        [[ " $all " == *" $part "* ]] || fail "there is no part '$part'; the parts are: $all"
    done
    install_rust
    for part in ${*:-$all}; do
        printf '\n==== %s %s\n' "$0" "$part"
        TIMEFORMAT="==== $0 $part took %0R seconds, and %0U + %0S of the processor"
        time ("part_$part")
    done
}

# The features that a crate's manifest declares.
features_of() {
    sed -n '/^\[features\]/,/^\[/s/^\([A-Za-z0-9_-]*\) *=.*/\1/p' "$1/Cargo.toml" | grep -vx default
}

# The features that some tests ask about.
features_named_in() {
    grep -rhoE '\bfeature = "[^"]*"' "$@" | cut -d'"' -f2 | sort -u
}

# Waits until no other script is installing anything. Closing descriptor 9 lets the others go on.
lock_installs() {
    mkdir -p "$cache"
    exec 9>"$cache/lock"
    ! command -v flock >/dev/null || flock 9
}

# Installs those of the Debian packages that are missing.
install_packages() {
    local sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    [ "$(dpkg-query -Wf '${Status}\n' "$@" 2>/dev/null | grep -c ' installed$')" != $# ] || return 0
    command -v apt-get >/dev/null || fail "install the equivalents of these Debian packages: $*"
    lock_installs
    step $sudo apt-get update -q
    step $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "$@" 9>&-
    exec 9>&-
}

install_rust() {
    command -v cc >/dev/null || install_packages build-essential
    if ! command -v cargo >/dev/null; then
        command -v curl >/dev/null || install_packages ca-certificates curl
        curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
    fi
}

# Puts the oldest supported compiler first on the path, with its own target directory. It comes from rustup if that
# can fetch it, with the targets that are named, and otherwise from conda-forge.
use_oldest_rust() {
    local prefix=$cache/rust-$oldest_rust
    lock_installs
    if [ -e "$prefix/installed" ]; then
        :
    elif command -v rustup >/dev/null &&
        step rustup toolchain install "$oldest_rust" --profile minimal --no-self-update \
            --component=clippy,rustfmt,rust-src "${@/#/--target=}"; then
        prefix=$(rustc "+$oldest_rust" --print sysroot)
    else
        command -v micromamba >/dev/null || fail "Rust $oldest_rust needs either rustup or micromamba"
        rm -rf "$prefix"
        step micromamba create -qy -p "$prefix" -c conda-forge \
            {rust,rust-src,rust-std-{aarch64-unknown-linux-gnu,wasm32-unknown-unknown}}="$oldest_rust"
        touch "$prefix/installed"
    fi
    exec 9>&-
    export PATH="$prefix/bin:$PATH" CARGO_TARGET_DIR="$CARGO_TARGET_DIR/rust-$oldest_rust"
    [[ $(rustc --version) == "rustc $oldest_rust"* ]] || fail "$prefix does not hold Rust $oldest_rust"
}

# Sets `for_target` to cargo's flags for a target. If it has no standard library, the crates named second are built.
use_target() {
    use_oldest_rust "$1"
    for_target=(--locked --target "$1")
    if [ ! -d "$(rustc --print target-libdir --target "$1")" ]; then
        export RUSTC_BOOTSTRAP=1
        for_target+=("-Zbuild-std=$2")
    fi
}
