import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";

import { expect, expectNear, readNumber, test } from "./app.ts";

const VIEW = "view=uncertainty";
const cells = (page: Page, card: string, name: string | RegExp) =>
  page
    .locator(`${card} tbody tr`, { has: page.getByRole("rowheader", { name }) })
    .first()
    .locator("td");

test("dengue opens with its ranges, and draws bands and histograms", async ({ app, page }) => {
  await app.open(`model=dengue-bello&${VIEW}`);
  await app.finished();
  await expect(page.locator(".ranges .lead")).toContainText(/above 1 in [\d.]+% of 1\s?000 samples/);
  await expect(page.locator(".range-editor tbody tr")).toHaveCount(12);
  await expect(page.locator(".histogram canvas")).toHaveCount(4);
  expect(await app.colouredPixels(".bands canvas")).toBeGreaterThan(200);
});

test("a range can be changed, and the link gives the same result on any number of workers", async ({
  app,
  page,
  freshApp,
}) => {
  // R0 is 1000 beta here.
  await app.open(`model=sir&${VIEW}&ranges=beta=0.002..0.004&samples=3000`);
  await page.locator(".range-editor").getByLabel("from").fill("0");
  await page.locator(".range-editor").getByLabel("from").press("Enter");
  await app.finished();
  await expect(page.locator(".ranges .lead")).toContainText("above 1 in 75%");
  await page.getByLabel("Distribution").selectOption({ label: "triangular" });
  await app.finished();
  await expect(page.locator(".ranges .lead")).toContainText("above 1 in 87.5%");
  const first = await page.locator(".ranges table").textContent();
  await app.press("Draw again");
  await app.finished();
  const second = await page.locator(".ranges table").textContent();
  expect(second).not.toBe(first);

  const other = await freshApp();
  await other.page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 5 }));
  await other.open(await app.link());
  await other.finished();
  await expect(other.page.locator(".ranges table")).toHaveText(second!);
});

test("failed runs are counted, and a wrong range says why", async ({ app, page }) => {
  await app.open(`model=sir&${VIEW}`);
  await app.type("k = 0.5\nX' = k*X^2\nX(0) = 1\ntime: 0 .. 2");
  await app.finished();
  await expect(page.locator(".ranges .warning")).toContainText(/(49\d|50\d) of 1\s?000 runs failed/);
  await app.open(`model=sir&${VIEW}&ranges=beta=log:0..1`);
  await expect(page.locator(".ranges .failure")).toContainText("must begin above zero");
  await expect(page.locator(".range-editor tbody tr")).toHaveCount(1);
});

test("a sweep draws a curve for each value, in Spanish too", async ({ app, page }) => {
  await app.open(`model=sir&${VIEW}&part=sweep&lang=es`);
  await page.getByRole("textbox", { name: "por", exact: true }).fill("0,002; 0,005");
  await page.keyboard.press("Enter");
  await expect(page.locator(".sweep tbody tr")).toHaveCount(2);
  expectNear(readNumber((await cells(page, ".sweep", "0,005").first().textContent())!), 5);
});

test("sensitivity names the parameter to act on, and ranks the ranges", async ({ app, page }) => {
  await app.open(`model=dengue-bello&${VIEW}&samples=256`);
  await app.press("Sensitivity");
  await expect(page.locator(".elasticities .lead")).toContainText("lower Biting rate (b) by more than 41.1%");
  await expect(cells(page, ".elasticities", /^βₕ/).first()).toHaveText("0.5");
  await app.finished();
  await expect(page.locator(".indices .lead")).toContainText("R₀ varies most with b");
  await page.getByLabel("Sensitivity of").selectOption("peak:H_i");
  await expect(page.locator(".elasticities .lead")).toContainText("Peak of Hᵢ");
  expect(await app.colouredPixels(".elasticities canvas")).toBeGreaterThan(500);
});

test("a model in fractions asks how many people there are", async ({ app, page }) => {
  await app.open(`model=sir&${VIEW}&part=chance`);
  await app.type("S' = -2*S*I\nI' = 2*S*I - I\nR' = I\nS(0) = 0.999\nI(0) = 0.001\ntime: 0 .. 40");
  await expect(page.locator(".chance .lead")).toContainText("How many people are there?");
  await app.press("1000");
  await app.finished();
  await expect(page.locator(".chance .lead")).toContainText(
    /in (4[4-9]|5[0-6])(\.\d)?% of the runs.*process gives 50(\.1)?%/,
  );
  await app.unfold();
  await expect(page.locator(".pairing tbody th")).toHaveText(["S → I", "I → R"]);
});

test("long work can be stopped, and keeps what is in", async ({ app, page }) => {
  await app.open(`model=sis-quadratic&${VIEW}&part=chance&runs=100000`);
  await expect(page.getByLabel("Chance in")).toHaveValue("beta");
  await app.press("Stop");
  await expect(page.locator(".chance")).toContainText("runs so far");
  await expect(app.button("Resume")).toBeVisible();
  expect(await app.colouredPixels(".bands canvas")).toBeGreaterThan(200);
});

test("every part is accessible and fits a phone", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const part of ["ranges", "sweep", "sensitivity", "chance"]) {
    await app.open(`model=seir&${VIEW}&part=${part}&samples=64&runs=20&lang=es`);
    await app.finished();
    await app.unfold();
    expect(await page.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth), part).toBe(0);
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
  }
});
