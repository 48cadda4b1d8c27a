import { MODELS, expect, test } from "./app.ts";

for (const model of MODELS) {
  test(`${model} draws every scenario, and takes every slider to both ends`, async ({ app, page }) => {
    await app.open(`model=${model}`);
    for (const chip of await page.locator(".scenarios button").all()) {
      await chip.click();
      await app.settled();
      await expect(chip).toHaveAttribute("aria-pressed", "true");
      await expect(page.locator(".app .notice.failure")).toHaveCount(0);
      expect(await app.colouredPixels()).toBeGreaterThan(200);
    }
    await expect(page.locator(".diagram .box").first()).toBeVisible();

    await app.open(`model=${model}&log=1`);
    const complaints = await page.evaluate(async () => {
      const settled = async () => {
        do await new Promise((resolve) => setTimeout(resolve));
        while (document.querySelector('[aria-busy="true"]'));
      };
      const found: string[] = [];
      for (const control of document.querySelectorAll<HTMLElement>(".control:has([type=range])")) {
        const slider = control.querySelector<HTMLInputElement>("[type=range]")!;
        for (const end of [slider.min, slider.max]) {
          slider.value = end;
          slider.dispatchEvent(new Event("input", { bubbles: true }));
          await settled();
          const text =
            document.querySelector(".app .notice.failure")?.textContent ??
            document.querySelector("main")!.textContent!.match(/NaN/)?.[0];
          if (text) found.push(`${control.dataset.key} at ${end}: ${text}`);
        }
        control.querySelector<HTMLElement>(".restore")!.click();
      }
      return found;
    });
    expect(complaints).toEqual([]);
  });
}

test("the gallery finds a model in either language, without accents", async ({ app, page }) => {
  await app.open();
  await app.press("Models");
  await expect(page.locator(".model-card")).toHaveCount(MODELS.length);
  await page.getByRole("searchbox").fill("dengue");
  await expect(page.locator(".model-card", { hasText: "SIR: a single" })).toHaveCount(0);
  await page.getByRole("searchbox").fill("Kermack");
  await expect(page.locator(".model-card", { hasText: "SIR: a single" })).toHaveCount(1);
  await page.getByRole("searchbox").fill("SARAMPION");
  await page
    .locator(".model-card", { hasText: /measles/i })
    .first()
    .click();
  await expect(page.locator("h1")).toHaveText(/measles/i);
  await expect(page.getByRole("dialog")).toHaveCount(0);
});
