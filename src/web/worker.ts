// A worker: it gets the compiled engine, then answers each request with bytes. The build puts wasm-bindgen's
// bindings before this file.

import { holdLifeline } from "./lifeline.ts";

declare const wasm_bindgen: {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  reply(request: Uint8Array): Uint8Array;
};

/** The page may send a request before the engine, which it is still compiling. */
const engineStarted = new Promise<unknown>((resolve) => {
  addEventListener("message", ({ data }: MessageEvent<unknown>) => {
    if (data instanceof WebAssembly.Module) resolve(wasm_bindgen({ module_or_path: data }));
  });
});

const lifelineHeld = holdLifeline();

async function answer(request: Uint8Array): Promise<void> {
  try {
    await Promise.all([engineStarted, lifelineHeld]);
    const reply = wasm_bindgen.reply(request);
    postMessage(reply, { transfer: [reply.buffer] });
  } catch (error) {
    // Anything but bytes tells the page to replace this worker.
    postMessage(String(error));
  }
}

addEventListener("message", ({ data }: MessageEvent<unknown>) => {
  if (data instanceof Uint8Array) void answer(data);
});
