// The main flows in a second engine.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import type { Page } from "puppeteer-core";

import { test as base, expect } from "./app.ts";
import { launchFirefox, press, watch } from "./firefox.ts";
import { LISTENER, serveHost } from "./host.ts";
import { serveSite } from "./site.ts";
import { workbook } from "./workbook.ts";

const IN_BED = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4];
const SCHOOL = "beta = 0.5\ngamma = 0.2\nS -> I : beta*S*I/763\nI -> R : gamma*I\nS(0) = 760\nI(0) = 3";

const test = base.extend<{ firefox: Page }>({
  firefox: async ({ faults }, use, { outputDir }) => {
    mkdirSync(outputDir, { recursive: true });
    const browser = await launchFirefox(outputDir);
    const page = await browser.newPage();
    await watch(page, faults);
    await use(page);
    await browser.close();
  },
});

test("the main flows work in Firefox", async ({ firefox: page, site }, { outputDir }) => {
  const text = (selector: string) =>
    expect.poll(() => page.evaluate((selector) => document.querySelector(selector)?.textContent ?? "", selector));
  const saved = async (name: string, ending: string) => {
    const path = `${outputDir}/${name}`;
    await expect
      .poll(() => existsSync(path) && readFileSync(path, "latin1").slice(-20))
      .toEqual(expect.stringContaining(ending));
    return path;
  };

  await test.step("a slider, and every view", async () => {
    await page.goto(`${site.url}#model=sir`);
    await text('tr[data-series="I"] td').toBe("41.3426");
    await page.focus('[data-key="beta"] [type=range]');
    await page.keyboard.press("End");
    await text(".outlook").toContain("R₀ = 10");
    for (const view of ["Stability", "Cycles and bifurcations", "Uncertainty", "Simulate"]) {
      await press(page, view);
      await page.waitForSelector(".view canvas[data-painted]");
      await text(".refusal").toBe("");
    }
  });

  await test.step("a picture, and a link on a phone in Spanish", async () => {
    await page.click(".over-time .take");
    await press(page, "PNG");
    await saved("sir-over-time.png", "IEND");
    await page.keyboard.press("Escape");
    await press(page, "Share");
    const link = await page
      .locator("textarea.link")
      .map((box) => box.value)
      .wait();
    await page.goto("about:blank");
    await page.setViewport({ width: 360, height: 640 });
    await page.goto(`${link}&lang=es`);
    await text(".outlook").toMatch(/R₀ = 10\. La/);
    const overflows = (parts: Element[]) => parts.map((part) => part.scrollWidth - part.clientWidth);
    await expect.poll(() => page.$$eval("html, main, .bar, .panel-body", overflows)).toEqual([0, 0, 0, 0]);
    await page.setViewport({ width: 1440, height: 1000 });
    await press(page, "EN");
  });

  await test.step("a typed model, fitted to a CSV file and to a workbook", async () => {
    await press(page, "Equations");
    await press(page, "Edit");
    await page.$eval("textarea#editor", (editor) => editor.select());
    await page.keyboard.type(SCHOOL);
    await press(page, "Fit");
    const rows = [["day", "In bed"], ...IN_BED.entries()];
    for (const [name, contents] of Object.entries({ "a.csv": rows.join("\n"), "b.xlsx": workbook({ rows }) })) {
      writeFileSync(`${outputDir}/${name}`, contents);
      await (await page.$(".intake input"))!.uploadFile(`${outputDir}/${name}`);
      await press(page, "Fit this series");
      await text(".report.fit .lead").toContain("R₀ = 3.789");
      await press(page, "Remove");
      await text(".report.fit .lead").toBe("");
    }
  });

  await test.step("the one file", async () => {
    await press(page, "Simulate");
    await press(page, "Export");
    await press(page, "Download as one HTML file");
    await page.goto(pathToFileURL(await saved("model.html", "</html>")).href);
    await text(".outlook").toContain("R₀ = 2.49");
  });

  await test.step("an embed in a sandbox with no origin", async () => {
    const open = await serveSite({ headers: { "Access-Control-Allow-Origin": "*" } });
    const host = await serveHost(`${LISTENER}<iframe src="${open.url}#model=sir&embed=1" sandbox="allow-scripts">`);
    await page.goto(host.url);
    await expect.poll(() => page.evaluate("heard.length")).toBeGreaterThan(0);
    const results = await page.evaluate("ask({ type: 'set', values: { beta: 0.002 } })");
    expect(results).toMatchObject({ r0: expect.closeTo(2) });
    [open, host].forEach(({ server }) => server.close());
  });
});
