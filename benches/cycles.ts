// The Cycles and bifurcations view: the time from a new range to its first picture, and to its last.

import { chromium } from "@playwright/test";

import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { idle, timeWork } from "./work.ts";

const site = await serveSite();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1440, height: 2400 } });

const rows: Record<string, Record<string, number>> = {};
for (const [name, model, card] of [
  ["Diagram of equilibria, dengue-bello", "dengue-bello", ".report.diagram"],
  ["Map of R0, dengue-bello", "dengue-bello", ".map"],
  ["Orbit diagram, measles-seasonal", "measles-seasonal", ".report.diagram"],
]) {
  await page.goto(`${site.url}#model=${model}&view=cycles`);
  await idle(page, ".map");
  rows[name] = await timeWork(page, card, `${card} .takes-number input`);
}
console.table(rows);

await browser.close();
site.server.close();
