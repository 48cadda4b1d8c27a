//! The analyses as a WebAssembly module, for a second kind of worker.

use umbral::report::Laboratory;
use wasm_bindgen::prelude::wasm_bindgen;

thread_local!(static LABORATORY: Laboratory = Laboratory::default());

#[wasm_bindgen]
pub fn reply(request: &[u8]) -> Vec<u8> {
    LABORATORY.with(|laboratory| laboratory.reply(request))
}

fn main() {}
