// The Cycles and bifurcations view: the time from a change to its first picture, and to its last.

import { chromium } from "@playwright/test";

import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { whenQuiet } from "./host.ts";
import { quantile } from "./slider.ts";

const site = await serveSite();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
const REPEATS = 5;

/** Types a new upper end into the last range of a card, which makes all of its work new. */
function rework([card, step]: readonly [string, number]): Promise<[number, number]> {
  const canvas = document.querySelector(`${card} canvas`)!;
  const box = [...document.querySelectorAll<HTMLInputElement>(`${card} .takes-number input`)].pop()!;
  const isBusy = (): boolean => document.querySelector(`${card} [data-working]`) !== null;
  const start = performance.now();
  box.value = String(Number(box.value) * (1 + step / 1000));
  box.dispatchEvent(new Event("change", { bubbles: true }));
  return new Promise((resolve) => {
    let first: number | undefined;
    const observer = new MutationObserver(() => {
      const now = performance.now() - start;
      first ??= now;
      if (isBusy()) return;
      observer.disconnect();
      resolve([first, now]);
    });
    observer.observe(canvas, { attributeFilter: ["data-painted"] });
  });
}

async function idle(): Promise<void> {
  await page.locator(".map canvas[data-painted]").waitFor();
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"], [data-working]'), null, { timeout: 0 });
}

const rows: Record<string, Record<string, number>> = {};
for (const [name, model, card] of [
  ["Diagram of equilibria, dengue-bello", "dengue-bello", ".report.diagram"],
  ["Map of R0, dengue-bello", "dengue-bello", ".map"],
  ["Orbit diagram, measles-seasonal", "measles-seasonal", ".report.diagram"],
]) {
  await page.goto(`${site.url}#model=${model}&view=cycles`);
  await page.evaluate("globalThis.__name = (named) => named");
  const [times, stolen] = await whenQuiet(async () => {
    const times: [number, number][] = [];
    for (let step = 1; step <= REPEATS; step += 1) {
      await idle();
      times.push(await page.evaluate(rework, [card, step] as const));
    }
    return times;
  });
  const [first, last] = [0, 1].map((which) =>
    quantile(
      times.map((pair) => pair[which]),
      0.5,
    ),
  );
  rows[name] = { "first picture, ms": first, "finished, ms": last, "% stolen": stolen };
}
console.table(rows);

await browser.close();
site.server.close();
