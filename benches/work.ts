// Times a card's long work, from the change that starts it to its first picture and to its end.

import type { Page } from "@playwright/test";

import { whenQuiet } from "./host.ts";
import { quantile } from "./slider.ts";

const REPEATS = 5;

/**
 * Runs in the page: types into a box, and watches the card's first canvas. A card is painted before its work begins
 * too, so the first picture is the first with some of the work done, and the last is known only after a silence.
 */
function rework([card, box, text]: readonly [string, string, string]): Promise<[number, number]> {
  const SILENCE_MS = 1000;
  const input = [...document.querySelectorAll<HTMLInputElement>(box)].pop()!;
  const isWorking = (): boolean => document.querySelector(`${card} [data-working]`) !== null;
  const start = performance.now();
  input.value = text;
  ["input", "change"].forEach((type) => input.dispatchEvent(new Event(type, { bubbles: true })));
  input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
  return new Promise((resolve) => {
    let first: number | undefined;
    let silence: ReturnType<typeof setTimeout> | undefined;
    const observer = new MutationObserver(() => {
      const now = performance.now() - start;
      // The bar may be brought up to date just after the canvas.
      setTimeout(() => {
        if (isWorking() && document.querySelector<HTMLProgressElement>(`${card} progress`)!.value > 0) first ??= now;
      });
      clearTimeout(silence);
      silence = setTimeout(() => {
        if (isWorking()) return;
        observer.disconnect();
        resolve([first ?? now, now]);
      }, SILENCE_MS);
    });
    observer.observe(document.querySelector(`${card} canvas`)!, { attributeFilter: ["data-painted"] });
  });
}

export async function idle(page: Page, card: string): Promise<void> {
  await page.locator(`${card} canvas[data-painted]`).first().waitFor();
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"], [data-working]'), null, { timeout: 0 });
}

/** The medians of several rounds, in each of which the number in the last `box` grows a little. */
export async function timeWork(page: Page, card: string, box: string): Promise<Record<string, number>> {
  await page.evaluate("globalThis.__name = (named) => named");
  const [times, stolen] = await whenQuiet(async () => {
    const times: [number, number][] = [];
    for (let round = 0; round < REPEATS; round += 1) {
      await idle(page, card);
      const value = Number((await page.locator(box).last().inputValue()).replace(/\s/g, ""));
      times.push(await page.evaluate(rework, [card, box, String(value * 1.001)] as const));
    }
    return times;
  });
  const median = (which: number): number =>
    quantile(
      times.map((pair) => pair[which]),
      0.5,
    );
  return { "first picture, ms": median(0), "finished, ms": median(1), "% stolen": stolen };
}
