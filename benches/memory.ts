// What the page holds over 10,000 moves of its sliders, and over tours of every model in every view, with no reload.
// MOVES and TOURS change the amounts.

import { existsSync, readFileSync } from "node:fs";

import { chromium } from "@playwright/test";

import { App, MODELS } from "../tests/browser/app.ts";
import { VIEWS, measureMemory, moveSliders } from "../tests/browser/memory.ts";
import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { printRow } from "./host.ts";

const [MOVES, TOURS] = [Number(process.env.MOVES ?? 10_000), Number(process.env.TOURS ?? 4)];
/** Of each thousand moves, how many are made in each view. */
const SHARES = [800, 50, 50, 50, 50];

const site = await serveSite();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({
  serviceWorkers: "block",
  bypassCSP: true,
  viewport: { width: 1440, height: 900 },
});
const app = new App(page, site.url);
const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(2);

/** The page's whole process, which also has the workers' heaps and compiled code. NaN where the system does not say. */
async function residentBytes(): Promise<number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const files = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => `/proc/${id}/status`);
  const bytes = (file: string): number => 1024 * Number(/RssAnon:\s*(\d+)/.exec(readFileSync(file, "utf8"))?.[1]);
  return files.some(existsSync) ? Math.max(...files.filter(existsSync).map(bytes)) : NaN;
}

/** Always on the same scenario, so that the rows can be compared. */
async function note(stage: string): Promise<void> {
  await app.open("model=sir");
  await page.waitForTimeout(3000);
  const { heap, nodes, listeners, pageWasm, workers, workersWasm } = await measureMemory(page);
  const sizes = [heap, pageWasm, workersWasm, await residentBytes()].map(megabytes);
  printRow([stage, nodes, listeners, workers, ...sizes]);
}

printRow(["after", "nodes", "listeners", "workers", "JS heap MB", "page wasm MB", "workers wasm MB", "process MB"]);
await note("opening");
// Chromium reads the icon again whenever the address changes, and under automation keeps a record of each reading.
await page.evaluate('document.querySelector("[rel=icon]").href = "data:,"');
for (let moved = 1000; moved <= MOVES; moved += 1000) {
  for (const [index, view] of VIEWS.entries()) {
    await app.open(`model=${view === "fit" ? "boarding-school" : "siri"}&view=${view}`);
    await moveSliders(page, SHARES[index]);
  }
  await note(`${moved} moves`);
}
for (let tour = 1; tour <= TOURS; tour += 1) {
  for (const model of MODELS) {
    for (const view of VIEWS) await app.open(`model=${model}&view=${view}`);
  }
  await note(`tour ${tour}`);
}

await browser.close();
site.server.close();
