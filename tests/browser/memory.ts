// What a page and its workers hold, and the use that would make a leak show.

import type { Page } from "@playwright/test";

export const VIEWS = ["simulate", "stability", "cycles", "fit", "uncertainty"];

export interface Memory {
  /** Bytes of the page's JavaScript heap. */
  heap: number;
  nodes: number;
  listeners: number;
  /** Bytes of WebAssembly memory, which never shrinks, so these are the most that was ever needed. */
  pageWasm: number;
  workersWasm: number;
  workers: number;
}

/** Starting a module a second time gives its exports. */
const PAGE_WASM = `import(document.querySelector("[rel=modulepreload]").href)
  .then((page) => page.default()).then(({ memory }) => memory.buffer.byteLength)`;
const WORKER_WASM = "wasm_bindgen().then(({ memory }) => memory.buffer.byteLength)";

/** Measures after collecting garbage. The page must be at rest. */
export async function measureMemory(page: Page): Promise<Memory> {
  const session = await page.context().newCDPSession(page);
  // A collection lets Rust drop its closures, and what those held goes in the next.
  for (let pass = 0; pass < 4; pass += 1) {
    await session.send("HeapProfiler.collectGarbage");
    await page.evaluate("new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))");
  }
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters");
  await session.detach();
  // One that was told to stop may still be listed.
  const sizes = await Promise.all(page.workers().map((worker) => worker.evaluate<number>(WORKER_WASM).catch(() => 0)));
  return {
    heap: usedSize,
    nodes,
    listeners: jsEventListeners,
    pageWasm: await page.evaluate<number>(PAGE_WASM),
    workersWasm: sizes.reduce((sum, size) => sum + size, 0),
    workers: sizes.filter(Boolean).length,
  };
}

/** Moves the first two sliders in turn about their places, and waits for the answer to each move. */
export async function moveSliders(page: Page, moves: number): Promise<void> {
  await page.evaluate(async (moves) => {
    const sliders = [...document.querySelectorAll<HTMLInputElement>(".control [type=range]")].slice(0, 2);
    const homes = sliders.map((slider) => Number(slider.value));
    for (let move = 0; move < moves; move += 1) {
      const slider = sliders[move % 2];
      // At random, so that a cache without a bound would grow.
      const place = homes[move % 2] + Math.floor(40 * Math.random());
      slider.value = String(place + Number(place === Number(slider.value)));
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      do await new Promise((resolve) => setTimeout(resolve));
      while (document.querySelector('[aria-busy="true"]'));
    }
  }, moves);
}
