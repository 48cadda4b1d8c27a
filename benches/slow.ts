// A slow device on a slow line: the time to the first chart, and the charts drawn each second while a slider is dragged.
// MODELS chooses among the catalogue.

import { type BrowserContextOptions, type Page, chromium } from "@playwright/test";

import { App, MODELS } from "../tests/browser/app.ts";
import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { whenQuiet } from "./host.ts";
import { quantile } from "./slider.ts";

const SLOWDOWN = 4;
const LINE = { offline: false, latency: 40, downloadThroughput: 10e6 / 8, uploadThroughput: 10e6 / 8 };
const CHART = ".over-time canvas";
const SCREENS: Record<string, BrowserContextOptions> = {
  phone: { viewport: { width: 390, height: 800 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true },
  desktop: { viewport: { width: 1440, height: 900 } },
};

/** Chromium slows only a page's own thread, so a worker is made to wait after each answer. */
const SLOW_WORKER = `if (!self.isSlowed) {
  self.isSlowed = true;
  const { reply } = wasm_bindgen;
  wasm_bindgen.reply = (request) => {
    const [start, answer] = [performance.now(), reply(request)];
    for (const end = start + ${SLOWDOWN} * (performance.now() - start); performance.now() < end; );
    return answer;
  };
}`;

const NOTE_FIRST_CHART = `new MutationObserver(() => {
  if (document.querySelector("${CHART}[data-painted]")) requestAnimationFrame(() => (self.firstChart ??= performance.now()));
}).observe(document, { subtree: true, attributeFilter: ["data-painted"] })`;

const site = await serveSite();
const browser = await chromium.launch(launchOptions);

async function slowPage(screen: BrowserContextOptions): Promise<Page> {
  const page = await browser.newPage({ serviceWorkers: "block", ...screen });
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", LINE);
  await session.send("Emulation.setCPUThrottlingRate", { rate: SLOWDOWN });
  await page.addInitScript("globalThis.__name = (named) => named");
  return page;
}

/** With an empty cache. */
async function firstChart(screen: BrowserContextOptions): Promise<number> {
  const page = await slowPage(screen);
  await page.addInitScript(NOTE_FIRST_CHART);
  await page.goto(site.url, { waitUntil: "commit" });
  const time = await (
    await page.waitForFunction(() => Reflect.get(self, "firstChart"), null, { polling: 500 })
  ).jsonValue();
  await page.close();
  return time as number;
}

/** Runs in the page: moves the first slider at every frame, and counts the frames that have a new chart. */
async function drag([chart, milliseconds]: readonly [string, number]): Promise<number> {
  const slider = document.querySelector<HTMLInputElement>(".control [type=range]")!;
  const canvas = document.querySelector<HTMLElement>(chart)!;
  const home = Math.min(Math.max(Number(slider.value), 3), Number(slider.max) - 3);
  const start = performance.now();
  let frames = 0;
  for (let step = 0; performance.now() - start < milliseconds; step += 1) {
    const shown = canvas.dataset.painted;
    slider.value = String(home + (step % 7) - 3);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise(requestAnimationFrame);
    frames += Number(canvas.dataset.painted !== shown);
  }
  return (1000 * frames) / (performance.now() - start);
}

const rates: Record<string, Record<string, number>> = {};
for (const [name, screen] of Object.entries(SCREENS)) {
  const times: number[] = [];
  for (let visit = 0; visit < 5; visit += 1) times.push((await whenQuiet(() => firstChart(screen)))[0]);
  console.log(`First chart, ${name}: ${quantile(times, 0.5)} ms`);
  const page = await slowPage(screen);
  for (const model of process.env.MODELS?.split(" ") ?? MODELS) {
    await new App(page, site.url).open(`model=${model}`);
    await page.evaluate(drag, [CHART, 1000] as const);
    await Promise.all(page.workers().map((worker) => worker.evaluate(SLOW_WORKER).catch(() => undefined)));
    const [rate] = await whenQuiet(() => page.evaluate(drag, [CHART, 2000] as const));
    rates[model] = { ...rates[model], [name]: Math.round(rate) };
  }
  await page.close();
}
console.table(rates);
for (const name of Object.keys(SCREENS)) {
  const all = Object.values(rates).map((row) => row[name]);
  const fluid = all.filter((rate) => rate >= 30).length;
  console.log(`Charts a second, ${name}: typical ${quantile(all, 0.5)}, least ${quantile(all, 0)}; ${fluid} reach 30`);
}

await browser.close();
site.server.close();
