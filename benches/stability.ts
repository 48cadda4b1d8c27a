// The time from a slider's move until every card of the Stability view, and every chart in sight, is up to date.

import { readdirSync } from "node:fs";

import { chromium } from "@playwright/test";

import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { whenQuiet } from "./host.ts";
import { dragSlider, quantile } from "./slider.ts";

const site = await serveSite();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1440, height: 900 } });

const rows: Record<string, Record<string, number>> = {};
for (const model of process.env.MODELS?.split(" ") ??
  readdirSync("models").map((file) => file.replace(".umbral", ""))) {
  await page.goto(`${site.url}#model=${model}&view=stability`);
  const [{ wholeDelays, afterBurst }, stolen] = await whenQuiet(() => dragSlider(page, ".view", "aria-busy"));
  rows[model] = {
    "median ms": quantile(wholeDelays, 0.5),
    "90% ms": quantile(wholeDelays, 0.9),
    "after 50 moves, ms": afterBurst,
    "% stolen": stolen,
  };
}
console.table(rows);
const medians = Object.values(rows).map((row) => row["median ms"]);
console.log(`Medians: typical ${quantile(medians, 0.5)} ms, slowest ${quantile(medians, 1)} ms`);

await browser.close();
site.server.close();
