import { cpSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";

import type { Page } from "@playwright/test";
import { unzipSync } from "fflate";

import { App, expect, test } from "./app.ts";
import { serveSite } from "./site.ts";

test.use({ serviceWorkers: "allow" });

const kept = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null);

test("the archive's site works offline after one visit, and can be installed", async ({ page }, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  Object.entries(unzipSync(readFileSync("umbral-site.zip"))).forEach(([name, bytes]) =>
    writeFileSync(`${outputDir}/${name}`, bytes),
  );
  const site = await serveSite({ folder: outputDir, headers: { "Cache-Control": "no-store" } });
  const app = new App(page, site.url);
  await app.open("model=sir");
  await app.enter("beta", "0.002");
  await app.link();
  await kept(page);
  const { installabilityErrors } = await (
    await page.context().newCDPSession(page)
  ).send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  site.server.close();
  site.server.closeAllConnections();

  await page.reload();
  await expect(page.locator(".outlook")).toContainText("R₀ = 2");
  await app.press("Lessons");
  await expect(page.getByRole("dialog")).toContainText("The threshold");
});

test("an update leaves an open tab its own files and its work", async ({ page, context }, { outputDir }) => {
  cpSync("dist", outputDir, { recursive: true });
  const site = await serveSite({ folder: outputDir, headers: { "Cache-Control": "no-store" } });
  const app = new App(page, site.url);
  await app.open("model=sir");
  await app.enter("beta", "0.002");
  await kept(page);

  // The next version has other names for its scripts, and the old ones are gone from the host.
  const renamed = (text: string) => text.replace(/\b(boot|tools)-[0-9a-f]{12}/g, "$1-000000000000");
  for (const name of readdirSync(outputDir).filter((name) => /^(boot-|tools-|index|offline)/.test(name))) {
    const text = renamed(readFileSync(`${outputDir}/${name}`, "utf8")).replaceAll("The threshold", "The new threshold");
    rmSync(`${outputDir}/${name}`);
    writeFileSync(`${outputDir}/next`, name === "offline.js" ? text.replace(/"[0-9a-f]{12}"/g, '"next"') : text);
    renameSync(`${outputDir}/next`, `${outputDir}/${renamed(name)}`);
  }
  const newer = new App(await context.newPage(), site.url);
  await newer.open("model=sir");
  await newer.page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect
    .poll(() => newer.page.evaluate(async () => (await navigator.serviceWorker.ready).waiting !== null))
    .toBe(true);
  await newer.press("Lessons");
  await expect(newer.page.getByRole("dialog")).toContainText("The new threshold");
  await app.press("Lessons");
  await expect(page.getByRole("dialog")).toContainText("The threshold");
  await expect(app.box("beta")).toHaveValue("0.002");
  site.server.close();
});
