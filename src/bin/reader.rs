//! The reader of case files as a WebAssembly module, for a third kind of worker.

use umbral::report::Preview;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn reply(request: &[u8]) -> Vec<u8> {
    Preview::reply(request)
}

fn main() {}
