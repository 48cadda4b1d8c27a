// Models that invite a misreading give the same results on the page as in the command.

import { readFileSync } from "node:fs";

import { expect, test } from "./app.ts";

const fault = (name: string) => readFileSync(`tests/reference/faults/${name}.umbral`, "utf8");

test("each model that invites a misreading shows its right result when pasted", async ({ app, page }) => {
  await app.open();
  for (const [name, result] of [
    ["r0-expanded-efficacy", "R₀ = 3.5."],
    ["r0-expanded-share", "R₀ = 5."],
    ["r0-factored-treatment", "R₀ = 2.75."],
    ["r0-negative-bracket", "R₀ = 4.167."],
    ["plain-names", "R₀ = 2.121."],
    ["reservoir", "R₀ = 2."],
    ["total-as-a-state", "R₀ = 2.941."],
    ["equilibria-lost", "endemic, at I = 999.3."],
    ["growing-population", "in shares of it. R₀ = 1.957."],
    ["summary-vector-first", "at I = 0.35."],
    ["imported-cases", "Infection comes from outside"],
  ]) {
    await app.type(fault(name));
    await expect(page.locator(".outlook"), name).toContainText(result);
    await expect(page.locator(".results button")).toHaveCount(0);
  }
});

test("a dropped model whose rate is a state has its herd immunity", async ({ app, page }) => {
  await app.open("view=stability");
  await app.drop("rate.umbral", fault("rate-as-a-state"));
  await expect(page.locator(".outlook")).toContainText("R₀ = 2.857.");
  await app.open(`text=${encodeURIComponent(fault("rate-as-a-state"))}&view=stability`);
  await expect(page.locator("main")).toContainText("Herd immunity: 65%");
});

for (const view of ["simulate", "stability"]) {
  test(`the result line of the ${view} view offers the other reading, and Back returns`, async ({ app, page }) => {
    await app.open(`text=${encodeURIComponent(fault("predator"))}&view=${view}`);
    const line = page.locator(".outlook");
    await expect(line).toContainText("R₀ = 0.02282. The infection dies out. This takes Ih, Iv as infected");
    await app.button("Take Ih, Iv, P as infected").focus();
    await page.keyboard.press("Enter");
    await expect(line).toContainText("R₀ = 8.");
    await expect(page.locator(".results button")).toHaveCount(0);
    await app.link();
    await page.reload();
    await expect(line).toContainText("R₀ = 8.");
    await page.goBack();
    await expect(line).toContainText("R₀ = 0.02282.");
  });
}

test("hosts and vectors with plain names are told apart from their equations", async ({ app, page }) => {
  await app.open(`text=${encodeURIComponent(fault("plain-names"))}&view=stability`);
  await expect(page.locator(".card.threshold")).toContainText("Its square, 4.5,");
});

test("a growing population has its equilibria and its threshold in shares", async ({ app, page }) => {
  await app.open(`text=${encodeURIComponent(fault("growing-population"))}&view=stability`);
  await expect(page.locator("main")).toContainText("There are 2 equilibria");
  await expect(page.locator("main")).toContainText("S = 0.75, R = 0.25");
  await app.open(`text=${encodeURIComponent(fault("growing-population"))}&view=cycles&vary=beta&range=0.1..1`);
  await app.finished();
  await expect(page.locator("main")).toContainText("β = 0.306667");
});
