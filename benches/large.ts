// Jobs of the usual size beside much larger ones: the time until a view is whole, the longest that the page's own thread
// is held meanwhile, and the memory that the workers need.

import { chromium } from "@playwright/test";

import { App } from "../tests/browser/app.ts";
import { VIEWS, measureMemory } from "../tests/browser/memory.ts";
import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { printRow } from "./host.ts";
import { agesText } from "./solvers/equations.ts";

const NOTE_PAUSES = `self.longestPause = 0;
new PerformanceObserver((tasks) => tasks.getEntries().forEach((task) => (longestPause = Math.max(longestPause, task.duration))))
  .observe({ type: "longtask" })`;

/** Work that shows its progress is left after this long. */
const PATIENCE_MS = 40_000;

const site = await serveSite();
const browser = await chromium.launch(launchOptions);

/** The programs are loaded before the clock starts. */
async function measure(name: string, work: (app: App) => Promise<unknown>): Promise<void> {
  const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1440, height: 900 } });
  const app = new App(page, site.url);
  page.setDefaultTimeout(300_000);
  await app.open("model=sir&view=stability");
  await page.evaluate(NOTE_PAUSES);
  const start = performance.now();
  await work(app);
  const first = Math.round(performance.now() - start);
  const whole = await app.finished(PATIENCE_MS).then(
    () => Math.round(performance.now() - start),
    () => `over ${PATIENCE_MS}`,
  );
  const pause = await page.evaluate<number>("longestPause");
  printRow([name, first, whole, pause, Math.round((await measureMemory(page)).workersWasm / 1e6)]);
  await page.close();
}

function opening(link: string): (app: App) => Promise<void> {
  return (app) => app.open(link);
}

printRow(["job", "first view, ms", "whole, ms", "longest pause, ms", "workers, MB"]);
for (const view of VIEWS.filter((view) => view !== "fit")) {
  for (const ages of [3, 25]) {
    await measure(`${view}, ${4 * ages} states`, opening(`text=${encodeURIComponent(agesText(ages))}&view=${view}`));
  }
  for (const years of [50, 5000]) {
    await measure(`${view}, ${years} years`, opening(`model=siqrs-bilinear&t.end=${years}&view=${view}`));
  }
}
for (const count of [10_000, 100_000]) {
  const lines = Array.from({ length: count }, (_, row) => `${row % 1000},place ${Math.floor(row / 1000)},${row % 97}`);
  const file = { name: "cases.csv", mimeType: "text/csv", buffer: Buffer.from(`day,place,cases\n${lines.join("\n")}`) };
  await measure(`fit, ${count} rows`, async (app) => {
    await app.press("Fit");
    await app.page.locator(".intake input[type=file]").setInputFiles(file);
    await app.press("Fit this series");
  });
}

await browser.close();
site.server.close();
