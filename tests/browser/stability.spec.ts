import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";

import { MODELS, expect, expectNear, readNumber, test } from "./app.ts";

const r0 = async (page: Page) =>
  readNumber((await page.locator(".threshold .chain").first().locator("mn").last().textContent())!);

test("the result line gives R0 and the outcome, also below the threshold", async ({ app, page }) => {
  await app.open("model=backward-bifurcation");
  await expect(page.locator(".outlook")).toContainText("R₀ = 0.8333. The infection persists all the same");
  await app.enter("I(0)", "0.03");
  await expect(page.locator(".outlook")).toContainText("From this start the infection dies out");
  await app.press("Stability");
  await expect(page.locator(".over-time")).toHaveCount(0);
  await expect(page.locator(".equilibria tbody tr").first().locator("td")).toHaveText([
    "",
    "Stable node",
    "Unstable node",
    "Stable node",
  ]);
});

test("the view follows a slider, keeps its folds open, and marks where R0 is one", async ({ app, page }) => {
  await app.open("model=sir-vital&view=stability");
  await page.getByText("The next-generation matrix").click();
  const notch = page.locator('[data-key="beta"] .notch');
  await expect(notch).toHaveAttribute("title", "R₀ = 1 at 0.22");
  const before = await app.picture(".eigenvalues canvas");
  await app.enter("beta", "0.44");
  expectNear(await r0(page), 2);
  await expect(page.locator("details.matrices")).toHaveAttribute("open");
  expect(await app.picture(".eigenvalues canvas")).not.toBe(before);
  // A click under the notch sets the slider to the threshold.
  const [mark, track] = [await notch.boundingBox(), await page.locator('[data-key="beta"] [type=range]').boundingBox()];
  await page.mouse.click(mark!.x + mark!.width / 2, track!.y + track!.height / 2);
  await app.settled();
  expectNear(await r0(page), 1, 0.05);
  await app.enter("beta", "0.22");
  await expect(page.locator(".local .lead")).toContainText("Undecided");
  await app.press("Simulate");
  await expect(notch).toHaveCount(0);
});

test("the split can be changed, and the change travels and can be undone", async ({ app, page, freshApp }) => {
  await app.open("model=siri&view=stability&beta=0.2");
  const own = (0.2 * 0.07) / (0.02 * 0.27);
  expectNear(await r0(page), own);
  await page.getByText("New infections and transitions").click();
  const relapse = page.locator("details.split tr", { hasText: "η" }).first();
  await relapse.getByRole("button", { name: "New infection" }).click();
  await app.settled();
  const other = (0.2 + (0.05 * 0.2) / 0.07) / 0.22;
  expectNear(await r0(page), other);
  await expect(relapse.getByRole("button", { name: "New infection" })).toBeFocused();
  const reader = await freshApp();
  await reader.open(await app.link());
  expectNear(await r0(reader.page), other);
  await app.press("Undo");
  expectNear(await r0(page), own);
});

test("a population that breeds asks for its infected, and takes them", async ({ app, page }) => {
  await app.open("view=stability&model=sir");
  await app.type("x' = 12*(1 - x/50)*y - x\ny' = 0.5*x - y\nx(0) = 0.1");
  await expect(page.locator(".threshold .lead")).toContainText("choose them");
  for (const name of ["x", "y"]) await app.press(name);
  expectNear(await r0(page), 6);
  await expect(page.locator("#editor")).toHaveValue(/\ninfected: x, y\n$/);
});

test("the working at an equilibrium has the Routh-Hurwitz minors", async ({ app, page }) => {
  await app.open("model=rsv-superspreading&view=stability");
  await page.getByText("the Routh-Hurwitz test").click();
  for (const figure of ["2.757529", "1.710013", "0.11818", "Every minor is positive"]) {
    await expect(page.locator("details.hurwitz")).toContainText(figure);
  }
  await page.locator(".local").getByRole("button", { name: "Disease-free" }).click();
  await expect(page.locator("details.hurwitz")).toContainText("Not every minor is positive");
});

test("a linear system has its exponential, and its plane takes starts", async ({ app, page }) => {
  await app.open("model=linear-jordan&view=stability");
  await expect(page.locator(".linear")).toContainText("too few eigenvectors");
  await expect(page.locator(".linear .formulas").last().locator("mtd")).toHaveText(["et", "0", "5tet", "et"]);
  await expect(page.locator(".inset canvas")).toBeVisible();
  const before = await app.picture(".portrait canvas");
  await page.locator(".portrait .chart").click({ position: { x: 200, y: 120 } });
  await app.settled();
  expect(await app.picture(".portrait canvas")).not.toBe(before);
  await app.press("Start afresh");
  expect(await app.picture(".portrait canvas")).toBe(before);
});

test("a Lyapunov function is chosen, searched for, or typed", async ({ app, page }) => {
  await app.open("model=sir-vital&view=stability");
  const card = page.locator(".lyapunov");
  await app.press("Logarithmic");
  await expect(card).toContainText("Counterexample: V′ is positive");
  await app.press("Search for weights");
  await expect(card).toContainText(/none found in 1\d\s\d{3} points/);
  await expect(card.locator(".takes-number input").last()).toHaveValue("0");
  await card.locator(".takes-number input").first().fill("1,5");
  await page.keyboard.press("Enter");
  await expect(card).toContainText("Counterexample");
  await app.press("Your own");
  for (const [text, outcome] of [
    ['"><img src=x onerror=alert(1)>', /./],
    ["(J - I*)^2", "J has no value"],
    ["S - S* - S* ln(S/S*) + I - I* - I* ln(I/I*)", "semi-definite"],
  ] as const) {
    await card.locator(".takes-formula input").fill(text);
    await page.keyboard.press("Enter");
    await app.settled();
    await expect(card).toContainText(outcome);
    await expect(card.locator(".takes-formula input")).toHaveValue(text);
    await expect(page.locator("img")).toHaveCount(0);
  }
});

test("every model has the view, within a phone's width and in Spanish", async ({ freshApp }) => {
  test.slow();
  const app = await freshApp({ viewport: { width: 360, height: 640 }, isMobile: true, locale: "es" });
  for (const model of MODELS) {
    await app.open(`model=${model}&view=stability`);
    await expect(app.page.locator(".outlook")).toContainText("R₀");
    await expect(app.page.locator(".refusal")).toBeEmpty();
    await app.unfold();
    const overflow = await app.page.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth);
    expect(overflow, model).toBe(0);
  }
});

test("axe finds nothing serious in the view", async ({ app, page }) => {
  await app.open("model=siri-fatal&view=stability");
  await app.unfold();
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
});
