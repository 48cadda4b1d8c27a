# Gets a Rust compiler that builds for WebAssembly: through rustup, or else from Debian's packages.

can_use_apt() { has apt-get && [ "$(id -u)" = 0 ]; }

apt_install() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  can_use_apt || fail "please install these packages, or their equivalents, and run this again: $*"
  say "Installing $*"
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Debian ships the standard library's source but no WebAssembly build of it, so we compile one.
build_wasm_standard_library() {
  local destination=$1 scratch
  scratch=$(mktemp -d)
  (
    cd "$scratch"
    cargo init --quiet --lib --vcs none --name empty
    # Link-time optimisation needs the bitcode.
    RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes CARGO_TARGET_DIR=$scratch/out \
      cargo build --quiet --release --target "$WASM_TARGET" -Zbuild-std=std,panic_abort
  )
  rm -rf "$destination"
  mkdir -p "$destination/lib"
  find "$scratch/out/$WASM_TARGET/release/deps" -name '*.rlib' ! -name 'libempty-*' \
    -exec cp {} "$destination/lib/" \;
  rustc -V >"$destination/built-by"
  rm -rf "$scratch"
}

install_debian_rust() {
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web
  local links=$UMBRAL_CACHE/debian-rust tool
  mkdir -p "$links"
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$links/$tool"
  done
  export PATH=$links:$PATH

  local llvm libraries host_tools
  llvm=$(rustc -vV | awk -F'[ .]' '/^LLVM version/ { print $3 }')
  libraries=$(rustc --print sysroot)/lib/rustlib
  host_tools=$libraries/$(rustc --print host-tuple)/bin
  apt_install "lld-$llvm"
  mkdir -p "$host_tools"
  ln -sf "/usr/bin/lld-$llvm" "$host_tools/rust-lld"

  if [ "$(cat "$libraries/$WASM_TARGET/built-by" 2>/dev/null)" != "$(rustc -V)" ]; then
    say "Building the standard library for WebAssembly"
    build_wasm_standard_library "$libraries/$WASM_TARGET"
  fi
}

install_rust() {
  has cc || apt_install build-essential
  rust_builds_wasm && return
  if has rustup && rustup target add "$WASM_TARGET" && rustup component add clippy rustfmt; then
    return
  fi
  can_use_apt || fail "Rust with the $WASM_TARGET target is needed. Install rustup and run this again."
  say "rustup could not add $WASM_TARGET; using Debian's compiler"
  install_debian_rust
}
