# Builds what benches/solvers.ts loads, and names it in the environment.
source scripts/lib/rust.sh

export RACE_FOLDER=$CARGO_TARGET_DIR/race

# The arguments are a name, a profile, and any for wasm-opt.
build_entry() {
  local name=$1 profile=$2
  shift 2
  cargo build --quiet --locked --bin race --target "$WASM_TARGET" --profile "$profile" --no-default-features --features worker
  wasm-bindgen --target web --no-typescript --out-dir "$RACE_FOLDER" --out-name "$name" \
    "$CARGO_TARGET_DIR/$WASM_TARGET/$profile/race.wasm"
  [ $# = 0 ] || wasm-opt "$@" "$RACE_FOLDER/${name}_bg.wasm" -o "$RACE_FOLDER/${name}_bg.wasm"
}

prepare_race() {
  # As index.html has the engine built.
  build_entry shipped worker -O3 --enable-bulk-memory --enable-nontrapping-float-to-int
  build_entry optimised analyst
  cargo build --quiet --locked --release
  export RACE_COMMAND=$CARGO_TARGET_DIR/release/umbral PYTHON=${PYTHON:-python3}
  if ! "$PYTHON" -c 'import scipy' 2>/dev/null; then
    apt_install python3-scipy
    PYTHON=/usr/bin/python3
  fi
}
