import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";

import { expect, test } from "./app.ts";

const VIEWS = ["simulate", "stability", "cycles", "fit", "uncertainty"];

/** The school has data to fit, and no equilibria to follow. */
const linkTo = (view: string) => `model=${view === "cycles" ? "sir-vital" : "boarding-school"}&view=${view}&samples=64`;

async function expectAccessible(page: Page, where: string) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${where}: ${id}: ${nodes[0].html}`)).toEqual([]);
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`no view has a serious violation in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    for (const view of VIEWS) {
      await app.open(linkTo(view));
      await app.finished();
      await app.unfold();
      await expectAccessible(page, view);
    }
  });

  test(`no dialog or lesson has one in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await app.open("lesson=threshold");
    await page.locator(".lesson").waitFor();
    await expectAccessible(page, "lesson");
    for (const buttons of [["Lessons"], ["Share"], ["Share", "Embed"], ["Export"], ["Summary, data and download"]]) {
      for (const name of buttons) await app.press(name);
      await page.getByRole("dialog").waitFor();
      await expectAccessible(page, buttons.join());
      await page.keyboard.press("Escape");
    }
  });
}

test("the Tab key reaches every control of every view, and each chart's summary", async ({ app, page }) => {
  for (const view of VIEWS) {
    await app.open(linkTo(view));
    await app.finished();
    await page.evaluate(() => {
      const all = document.querySelectorAll<HTMLElement>("main :is(button, input, select, textarea, summary, .chart)");
      all.forEach((control) =>
        control.toggleAttribute("data-unreached", control.checkVisibility({ visibilityProperty: true })),
      );
      addEventListener("focusin", ({ target }) => (target as Element).removeAttribute("data-unreached"));
      document.querySelector("main")!.focus();
    });
    const count = await page.locator("main :is([data-unreached], [tabindex])").count();
    for (let press = 0; press <= count; press += 1) await page.keyboard.press("Tab");
    await expect(page.locator("[data-unreached]"), view).toHaveCount(0);
    for (const button of await page.locator(".chart-frame > .take").all()) {
      await button.press("Enter");
      await expect(page.locator(".chart-summary")).toContainText(/\d/);
      expect(await page.locator("dialog.tool tbody tr").count(), view).toBeGreaterThan(0);
      await page.keyboard.press("Escape");
      await expect(button).toBeFocused();
    }
  }
});
