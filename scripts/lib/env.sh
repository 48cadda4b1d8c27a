# Sourced by every script: moves to the project's root and selects the tools that `scripts/setup` installs.
# Tools and build products live outside the checkout, so that a second clone starts with a warm cache.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

UMBRAL_CACHE=${UMBRAL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/umbral}
WASM_TARGET=wasm32-unknown-unknown
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$UMBRAL_CACHE/target}
export PATH=$UMBRAL_CACHE/bin:$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

has() { command -v "$1" >/dev/null 2>&1; }
say() { printf '\n== %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }

rust_builds_wasm() {
  has rustc && [ -d "$(rustc --print sysroot 2>/dev/null)/lib/rustlib/$WASM_TARGET/lib" ]
}

# Debian's compiler is the fallback where rustup cannot add the target.
select_rust() {
  if ! rust_builds_wasm && [ -x "$UMBRAL_CACHE/debian-rust/rustc" ]; then
    export PATH=$UMBRAL_CACHE/debian-rust:$PATH
  fi
}
select_rust
