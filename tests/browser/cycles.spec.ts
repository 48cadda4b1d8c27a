import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";

import { expect, expectNear, readNumber, test } from "./app.ts";

const DIAGRAM = ".report.diagram";
const cells = async (page: Page, mark: string) =>
  page.locator(`${DIAGRAM} tbody tr`, { hasText: mark }).first().locator("td").allTextContents();

async function clickAt(page: Page, chart: string, across: number, up: number) {
  const { width, height } = (await page.locator(chart).boundingBox())!;
  await page.locator(chart).click({ position: { x: across * width, y: (1 - up) * height } });
}

test("a seasonal model shows its R0, its conditions and the cycle that it settles on", async ({ app, page }) => {
  await app.open("model=siqrs-bilinear&view=cycles");
  await expect(page.locator(".outlook")).toContainText("Seasonal R₀ = 1.023");
  await expect(page.locator(".season")).toContainText("period of 1 year");
  await expect(page.locator(".season")).toContainText("Enough for a periodic endemic solution");
  await expect(page.locator(".orbits .lead")).toContainText("an annual cycle");
  await app.press("Without isolation");
  await expect(page.locator(".orbits .lead")).toContainText("a biennial cycle");
  await expect(page.locator(".orbits")).toContainText("160.455");
  const biennial = await app.picture(".multipliers canvas");
  await app.press("Orbit 2");
  await expect(page.locator(".orbits")).not.toContainText("160.455");
  expect(await app.picture(".multipliers canvas")).not.toBe(biennial);
  expect(await app.colouredPixels(".strobe canvas")).toBeGreaterThan(50);
});

test("the diagram names its points, and a click sets the parameter", async ({ app, page }) => {
  await app.open("model=backward-bifurcation&view=cycles&vary=beta&range=0.5..4");
  await app.finished();
  await expect(page.locator(`${DIAGRAM} .lead`)).toContainText("(β = 3) is backward");
  expectNear(readNumber((await cells(page, "Fold"))[1]), 2.082483);
  await clickAt(page, ".branches .chart", 0.9, 0.5);
  const byParameter = Number(await app.box("beta").inputValue());
  expectNear(byParameter, 3.67, 0.03);
  // R0 is beta/3, so the same place means the same value.
  await app.press("Against R₀");
  await clickAt(page, ".branches .chart", 0.3, 0.5);
  await clickAt(page, ".branches .chart", 0.9, 0.5);
  expectNear(Number(await app.box("beta").inputValue()), byParameter, 0.01);
});

test("the choices travel in the link, and wrong ones are named", async ({ app, page, freshApp }) => {
  await app.open("model=sir-information&view=cycles");
  await app.finished();
  await expect(page.locator(".orbits .lead")).toContainText("limit cycle with a period of 11.11 years");
  await expect(page.locator(`${DIAGRAM} .key`)).toContainText("Range of a stable cycle");
  const to = page.locator(`${DIAGRAM} .takes-number input`).last();
  await to.fill("1");
  await to.press("Enter");
  await page.locator(".map select").first().selectOption("level");
  const other = await freshApp({ locale: "es" });
  await other.open(await app.link());
  await expect(other.page.locator(`${DIAGRAM} .lead`)).toContainText("una bifurcación");
  await expect(other.page.locator(".map select").first()).toHaveValue("level");
  expectNear(readNumber((await cells(other.page, "Hopf"))[1]), 0.128629);
  await app.open("model=siri&view=cycles&vary=betta&versus-range=2..1");
  await expect(page.locator(`${DIAGRAM} .warning`)).toContainText("betta");
  await expect(page.locator(".map")).toContainText("A range must rise");
});

test("the map sets SIR against SIRI, and a click sets both parameters", async ({ app, page }) => {
  await app.open("model=siri&view=cycles");
  await app.press("Compared with SIR");
  await app.finished();
  await expect(page.locator(".map .key")).toContainText("R₀ above 1 here, but below 1 for");
  await clickAt(page, ".atlas .chart", 0.55, 0.55);
  expectNear(Number(await app.box("beta").inputValue()), 0.5, 0.1);
  expectNear(Number(await app.box("eta").inputValue()), 0.15, 0.1);
});

test("long work can be stopped, keeps its picture, and goes on", async ({ app, page }) => {
  await app.open("model=measles-seasonal&view=cycles");
  await page.locator(DIAGRAM).getByRole("button", { name: "Stop" }).click();
  const bar = page.locator(`${DIAGRAM} progress`);
  const done = () => bar.evaluate((bar: HTMLProgressElement) => bar.position);
  const stopped = await done();
  expect(stopped).toBeLessThan(1);
  await app.enter("beta_1", "0.1");
  expect(await done()).toBe(stopped);
  await expect(page.locator(".branches canvas")).toBeVisible();
  await page.locator(DIAGRAM).getByRole("button", { name: "Resume" }).click();
  await expect(bar).toBeHidden({ timeout: 120_000 });
  await expect(page.locator(`${DIAGRAM} tbody tr`, { hasText: "Period doubling" }).nth(3)).toBeVisible();
});

test("a period that is not found can be declared", async ({ app, page }) => {
  await app.open("view=cycles&model=sir");
  await app.type("I' = 2*(1 + 0.5*cos(2*3.1416*t))*if(mod(t, 1) < 0.5, 1.5, 0.5)*(1 - I)*I - I\nI(0) = 0.01");
  await expect(page.locator(".season .warning")).toContainText("No period was found");
  await page.locator(".season input").fill("1");
  await page.locator(".season input").press("Enter");
  await expect(page.locator(".outlook")).toContainText("Seasonal R₀ = 2");
  await expect(page.locator("#editor")).toHaveValue(/period: 1/);
});

test("every kind of model opens in the view", async ({ app, page }) => {
  for (const model of ["sir", "si", "sir-lockdown", "sis-discrete", "linear-jordan", "logistic", "mosquito"]) {
    await app.open(`model=${model}&view=cycles`);
    await app.finished();
    await expect(page.locator(DIAGRAM), model).toBeVisible();
    // Its equilibria form a continuum, which leaves nothing to draw.
    if (model === "sir") await expect(page.locator(`${DIAGRAM} canvas`)).toHaveCount(0);
    await expect(page.locator(".view .failure"), model).toHaveCount(0);
  }
});

test("the view is accessible and fits a phone", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await app.open("model=siqrs-saturated&view=cycles&lang=es");
  expect(await page.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
});
