// A short form of `benches/memory.ts`.

import { expect, test } from "./app.ts";
import { VIEWS, measureMemory, moveSliders } from "./memory.ts";

test("sliders, views and dialogs leave nothing behind", async ({ app, page }) => {
  const round = async () => {
    for (const view of VIEWS) {
      await app.open(`model=boarding-school&view=${view}`);
      await moveSliders(page, view === "simulate" ? 100 : 5);
    }
    for (const name of ["Models", "Lessons", "Share"]) {
      await app.button(name).press("Enter");
      await expect(page.locator("dialog[open]")).toHaveCount(1);
      await page.keyboard.press("Escape");
    }
    await app.open("model=sir");
    return measureMemory(page);
  };
  const first = await round();
  await round();
  const last = await round();
  // One view that was left behind would be hundreds of nodes, and dozens of listeners.
  expect(last.nodes - first.nodes).toBeLessThan(50);
  expect(last.listeners - first.listeners).toBeLessThan(15);
  expect(last.heap - first.heap).toBeLessThan(1e6);
  expect(last.pageWasm - first.pageWasm).toBeLessThan(2e6);
});
