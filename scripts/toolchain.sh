# shellcheck shell=bash
# Sourced by the other scripts: installs whatever the page's build lacks.
# Tools go in the user's cache folder, keyed by version, so a fresh clone reuses them.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
BINDGEN_VERSION=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
CACHE=${SITELAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sitelab}
PATH=$CACHE/trunk-$TRUNK_VERSION/bin:$CACHE/wasm-bindgen-$BINDGEN_VERSION/bin:$PWD/node_modules/.bin:$PATH
PYTHON_TOOLS=$CACHE/python
RELEASES=${SITELAB_RELEASES:-https://github.com}
wasm_settings=()

have() { command -v "$1" >/dev/null; }
say() { echo "sitelab: $*" >&2; }
host() { rustc -vV | sed -n 's/^host: //p'; }
fail() { say "$*" && exit 1; }

debian_install() {
    have apt-get || fail "please install $* and run this again"
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
    say "installing $*"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Runs a command with the compiler that can build for wasm.
for_wasm() { env ${wasm_settings[@]+"${wasm_settings[@]}"} "$@"; }

# Runs a build, and fails if Cargo, Trunk or a tool of theirs printed a warning. No switch covers them all.
deny_warnings() {
    local log warnings status=0
    log=$(mktemp)
    (set -o pipefail && CARGO_TERM_COLOR=never TRUNK_COLOR=never "$@" 2>&1 | tee "$log") || status=$?
    # A download that Cargo had to retry says nothing about the code.
    warnings=$(grep -E '^warning[:[]|(^| )WARN ' "$log" | grep -v 'spurious network error' || true)
    rm "$log"
    [ -z "$warnings" ] || fail "the build printed warnings:"$'\n'"$warnings"
    return "$status"
}

# Debian's compiler ships the standard library's source, so we can build it for wasm ourselves.
use_debian_compiler() {
    dpkg -s rustc-web cargo-web rust-web-src rust-web-clippy >/dev/null 2>&1 ||
        debian_install rustc-web cargo-web rust-web-src rust-web-clippy
    local linker home tool
    linker=$(rustc --print sysroot)/lib/rustlib/$(host)/bin/rust-lld
    [ -x "$linker" ] || fail "the wasm build needs rust-lld, which comes with rustup's toolchains"
    home=$CACHE/wasm-std-$(/usr/bin/rustc -V | cut -d' ' -f2)
    mkdir -p "$home/bin"
    for tool in cargo rustc rustdoc cargo-clippy clippy-driver; do ln -sf "/usr/bin/$tool" "$home/bin/"; done
    wasm_settings=("PATH=$home/bin:$PATH" "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker")
    [ -f "$home/complete" ] || build_wasm_std "$home"
    wasm_settings+=("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=--sysroot $home")
}

build_wasm_std() {
    say "building Rust's standard library for wasm, once"
    local home=$1 scratch
    scratch=$(mktemp -d)
    (
        cd "$scratch" || exit
        for_wasm cargo init --quiet --lib --vcs none --name empty
        # LTO needs the embedded bitcode.
        for_wasm RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes cargo build --quiet --release \
            --target $WASM --target-dir target -Zbuild-std=std,panic_abort
    )
    mkdir -p "$home/lib/rustlib/$WASM/lib"
    cp "$scratch/target/$WASM/release/deps/"*.{rlib,rmeta} "$home/lib/rustlib/$WASM/lib/"
    rm -r "$scratch"
    touch "$home/complete"
}

need_wasm_target() {
    [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM" ] && return
    # Once the fallback is built, do not wait for rustup to fail again.
    if ! compgen -G "$CACHE/wasm-std-*/complete" >/dev/null && have rustup; then
        local patience=()
        have timeout && patience=(timeout 120)
        ${patience[@]+"${patience[@]}"} rustup target add $WASM && return
        say "rustup cannot add $WASM, so Debian's compiler will build the page"
    fi
    use_debian_compiler
}

# Trunk's lock file pins libdeflate-sys 1.23, whose AVX-512 code names a target (evex512) that GCC 16 dropped.
# These switches of libdeflate's own leave that code out.
TRUNK_CFLAGS="-DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_AVX512VNNI -DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_VPCLMULQDQ"

# Whether this tool answers with this version.
is_installed() { [ "$("$1" --version 2>/dev/null)" = "$1 $2" ]; }

# Takes a tool from its makers' release, given as a path under $RELEASES.
from_release() {
    local tool=$1 version=$2 archive=$3 scratch
    have curl || return 1
    scratch=$(mktemp -d)
    if curl --silent --fail --location --connect-timeout 10 --max-time 300 "$RELEASES/$archive" | tar -xzf - -C "$scratch" 2>/dev/null; then
        mkdir -p "$CACHE/$tool-$version/bin"
        find "$scratch" -type f -name "$tool" -exec mv {} "$CACHE/$tool-$version/bin/" \;
    fi
    rm -r "$scratch"
    kept_if_it_runs "$tool" "$version"
}

from_conda_forge() {
    local tool=$1 version=$2
    have micromamba || return 1
    micromamba create --quiet --yes --prefix "$CACHE/$tool-$version" --override-channels --channel conda-forge \
        "$tool=$version" >/dev/null 2>&1 || true
    kept_if_it_runs "$tool" "$version"
}

# A build for another system must not stand in the way of the next attempt.
kept_if_it_runs() {
    hash -r
    is_installed "$1" "$2" && return
    rm -rf "${CACHE:?}/$1-$2"
    return 1
}

need_trunk() {
    is_installed trunk $TRUNK_VERSION && return
    from_release trunk $TRUNK_VERSION "trunk-rs/trunk/releases/download/v$TRUNK_VERSION/trunk-$(host).tar.gz" && return
    from_conda_forge trunk $TRUNK_VERSION && return
    say "compiling Trunk, once: about 3 minutes on two cores"
    # Unoptimised, it installs in half the time and runs fast enough. It has nothing to download, so it needs no TLS.
    CFLAGS="${CFLAGS:-} $TRUNK_CFLAGS" CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --locked --debug \
        --no-default-features --root "$CACHE/trunk-$TRUNK_VERSION" "trunk@$TRUNK_VERSION"
}

need_wasm_bindgen() {
    local version=$BINDGEN_VERSION system
    is_installed wasm-bindgen "$version" && return
    system=$(host | sed 's/x86_64-unknown-linux-gnu/x86_64-unknown-linux-musl/')
    from_release wasm-bindgen "$version" \
        "wasm-bindgen/wasm-bindgen/releases/download/$version/wasm-bindgen-$version-$system.tar.gz" && return
    say "compiling wasm-bindgen, once: about 2 minutes on two cores"
    CARGO_PROFILE_RELEASE_OPT_LEVEL=1 cargo install --quiet --no-default-features --bin wasm-bindgen \
        --root "$CACHE/wasm-bindgen-$version" "wasm-bindgen-cli@$version"
}

need_page_tools() {
    have cargo || fail "please install Rust (rustup) and run this again"
    have npm || fail "please install Node.js 20 or later and run this again"
    if ! cmp -s package-lock.json node_modules/.installed; then
        npm ci --no-audit --no-fund
        cp package-lock.json node_modules/.installed
    fi
    need_wasm_target
    need_trunk
    need_wasm_bindgen
}

need_chromium() {
    [ -n "${CHROMIUM:-}" ] || have chromium || debian_install chromium fonts-dejavu-core
    export CHROMIUM=${CHROMIUM:-$(command -v chromium)}
}

# Native HiGHS for the benchmark, and the checkers of the script that drives it.
need_python_tools() {
    cmp -s benches/requirements.txt "$PYTHON_TOOLS/installed" && return
    python3 -c 'import ensurepip' 2>/dev/null || debian_install python3-venv
    python3 -m venv "$PYTHON_TOOLS"
    "$PYTHON_TOOLS/bin/pip" install --quiet --requirement benches/requirements.txt
    cp benches/requirements.txt "$PYTHON_TOOLS/installed"
}

need_firefox() {
    [ -n "${FIREFOX:-}" ] || have firefox-esr || have firefox || debian_install firefox-esr
    export FIREFOX=${FIREFOX:-$(command -v firefox-esr || command -v firefox)}
}
