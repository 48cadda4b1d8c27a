// The Fit view: the time of a whole fit, and of reading a large file.
//
// BELLO names a CSV of the weekly cumulative dengue cases of Bello, in its last column (Lizarralde-Bejarano and others,
// 2020). Without it that fit is left out, since the series is not ours to hand on.

import { readFileSync } from "node:fs";

import { chromium } from "@playwright/test";

import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { quantile } from "./slider.ts";
import { idle, timeWork } from "./work.ts";

const CARD = ".report.fit";
const BELLO_BOUNDS: Record<string, [number, number]> = {
  lambda: [1881, 42694],
  beta_h: [0, 4],
  beta_m: [0, 4],
  gamma_h: [0.5, 1.75],
  mu_m: [0.16, 0.2],
  theta_h: [0.7, 1.75],
  theta_m: [0.58, 0.88],
  "M_s(0)": [0, 1.2e6],
  "M_e(0)": [0, 100],
  "M_i(0)": [0, 100],
  "H_s(0)": [244402, 321734],
  "H_e(0)": [18, 72],
  "H_r(0)": [81405, 158809],
};

const site = await serveSite();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1440, height: 1400 } });
const lastBound = ".fit-setup table input";

/** The published model, with every unknown in the middle of its bounds. */
function belloScenario(file: string): Buffer {
  const bounds = Object.entries(BELLO_BOUNDS);
  const counts = readFileSync(file, "utf8").trim().split("\n").slice(1);
  const scenario = {
    run: {
      model: { text: readFileSync("tests/reference/traps/bello-published-fit.umbral", "utf8") },
      values: Object.fromEntries(bounds.map(([name, [low, high]]) => [name, (low + high) / 2])),
    },
    options: {
      view: "fit",
      "data-1": `;Bello;${counts.map((line) => Number(line.split(",").pop())).join(",")}`,
      "observe-1": "cases",
      free: bounds.map(([name, [low, high]]) => `${name}=${low}..${high}`).join(","),
    },
  };
  return Buffer.from(`umbral scenario 1\n${JSON.stringify(scenario)}`);
}

async function timeReading(round: number): Promise<number> {
  const row = (index: number): string => {
    const date = new Date(Date.UTC(2020, 0, 1 + (index % 1000))).toLocaleDateString("es", { timeZone: "UTC" });
    return `${date};Municipio ${Math.floor(index / 1000)};${(index * 7919) % 500};${index % 90},5;confirmado\n`;
  };
  let text = "fecha;municipio;casos;tasa;estado\n";
  for (let index = 0; text.length < 10_000_000; index += 1) text += row(index);
  await page.evaluate(() =>
    addEventListener("change", () => performance.mark("chosen"), { capture: true, once: true }),
  );
  const name = `large-${round}.csv`;
  await page
    .locator(".intake input[type=file]")
    .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  const shown = await page.waitForFunction(
    (name) =>
      document.querySelector(".preview h2")?.textContent === name && performance.measure("read", "chosen").duration,
    name,
  );
  return (await shown.jsonValue()) as number;
}

await page.goto(`${site.url}#model=boarding-school&view=fit&free=beta,gamma=0..5`);
const rows = { "Boarding school": await timeWork(page, CARD, lastBound) } as Record<string, Record<string, number>>;
const readings: number[] = [];
for (let round = 0; round < 5; round += 1) readings.push(await timeReading(round));
rows["A CSV of 10 MB"] = { "finished, ms": quantile(readings, 0.5) };

if (process.env.BELLO) {
  await page.goto("about:blank");
  await page.goto(site.url);
  await page.getByRole("button", { name: "Equations", exact: true }).click();
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  const buffer = belloScenario(process.env.BELLO);
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name: "bello.umbral", mimeType: "text/plain", buffer });
  await idle(page, CARD);
  rows["Bello, 13 unknowns"] = await timeWork(page, CARD, lastBound);
  await idle(page, CARD);
  console.log(await page.locator(`${CARD} > .prose`).first().textContent());
}
console.table(rows);

await browser.close();
site.server.close();
