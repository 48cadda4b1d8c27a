//! The engine as a WebAssembly module. `src/web/worker.ts` hands it the page's messages.

use umbral::engine::Engine;
use wasm_bindgen::prelude::wasm_bindgen;

thread_local!(static ENGINE: Engine = Engine::default());

#[wasm_bindgen]
pub fn reply(request: &[u8]) -> Vec<u8> {
    ENGINE.with(|engine| engine.reply(request))
}

fn main() {}
