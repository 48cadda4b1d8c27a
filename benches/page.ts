// The page's speed: what is downloaded before the first chart, and the time from a slider's move to the new chart.

import { readdirSync } from "node:fs";

import { chromium } from "@playwright/test";

import { LOADED_LATER, launchOptions, serveSite } from "../tests/browser/site.ts";
import { whenQuiet } from "./host.ts";
import { dragSlider, quantile } from "./slider.ts";

const site = await serveSite();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1440, height: 900 } });
const CHART = ".over-time canvas";

// What follows the first chart is held back, which also shows that the chart does not need it.
await page.route(LOADED_LATER, () => undefined);
await page.goto(site.url, { waitUntil: "commit" });
await page.locator(`${CHART}[data-painted]`).waitFor();
const kilobytes = (bytes: number): number => Math.round(bytes / 1000);
console.table(Object.fromEntries([...site.sent].map(([name, bytes]) => [name, { "kB gzipped": kilobytes(bytes) }])));
console.log(`Before the first chart: ${kilobytes([...site.sent.values()].reduce((sum, bytes) => sum + bytes))} kB\n`);

await page.unroute(LOADED_LATER);
await page.goto("about:blank");

const rows: Record<string, Record<string, number>> = {};
for (const model of readdirSync("models").map((file) => file.replace(".umbral", ""))) {
  await page.goto(`${site.url}#model=${model}`);
  const [{ delays, wholeDelays, afterBurst }, stolen] = await whenQuiet(() => dragSlider(page, CHART, "data-painted"));
  rows[model] = {
    "median ms": quantile(delays, 0.5),
    "90% ms": quantile(delays, 0.9),
    "with phase plane, ms": quantile(wholeDelays, 0.5),
    "after 50 moves, ms": afterBurst,
    "% stolen": stolen,
  };
}
console.table(rows);
const medians = Object.values(rows).map((row) => row["median ms"]);
console.log(`Medians: typical ${quantile(medians, 0.5)} ms, slowest ${quantile(medians, 1)} ms`);

await browser.close();
site.server.close();
