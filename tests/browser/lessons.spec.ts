import { readFileSync, readdirSync } from "node:fs";

import { readLesson } from "../../src/web/tools/lesson-text.ts";
import { expect, test } from "./app.ts";

const OWN =
  "umbral lesson 1\ntitle: Año <i>uno</i>\nstep: model=sir&beta=0.002\ntext: First\n  and more\nstep: gamma=0.4\nstep:";

for (const file of readdirSync("lessons")) {
  test(`${file} is in both languages, and each of its steps opens`, async ({ app, page }) => {
    const { title, steps } = readLesson(readFileSync(`lessons/${file}`, "utf8"));
    const wordings = [title, ...steps.flatMap((step) => [step.text, step.try, step.answer])];
    expect(wordings.filter(({ any, es }) => !any || !es)).toEqual([]);
    await app.open(`lesson=${file.replace(/^\d+-|\.txt$/g, "")}&lang=es`);
    for (const [place, step] of steps.entries()) {
      await expect(page.locator(".lesson .task")).toHaveText(step.try.es!);
      await app.settled();
      await expect(page.locator(".failure:visible, .told")).toHaveCount(0);
      await app.press(place + 1 < steps.length ? "Siguiente" : "Terminar");
    }
    await expect(page.locator(".lesson")).toHaveCount(0);
  });
}

test("a lecturer's own lesson opens from a file, and travels in a link", async ({ app, page, freshApp }) => {
  await app.open();
  await app.press("Lessons");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), app.press("Open a lesson file")]);
  await chooser.setFiles({ name: "mine.txt", mimeType: "", buffer: Buffer.from(OWN, "latin1") });
  await expect(page.locator(".lesson")).toContainText(/Año <i>uno<\/i>.*First and more/);
  await app.press("Next");
  await expect(page.locator(".outlook")).toContainText("R₀ = 0.5");
  await app.enter("gamma", "0.05");
  await app.press("Next");

  const other = await freshApp();
  await other.open(await app.link());
  await expect(other.page.locator(".lesson")).toContainText("Step 3 of 3");
  await expect(other.page.locator(".outlook")).toContainText("R₀ = 4");
  await other.open((await app.link()).replace(/(lesson=1\.[\w-]{20})[\w-]+/, "$1"));
  await expect(other.page.locator("#lesson .failure")).toContainText("damaged");
});

test("a text that is no lesson is refused, with its line", () => {
  for (const [text, fault] of [
    ["title: No head", "head on line 0"],
    ["umbral lesson 2", "later on line 0"],
    ["umbral lesson 1\n\ntext: Too soon", "early on line 3"],
    ["umbral lesson 1\nstep: beta=1", "first on line 2"],
    [`${OWN}\nquestion: What?`, "line on line 8"],
    [`${OWN}\ntry: a\ntry: b`, "twice on line 9"],
  ]) {
    expect(() => readLesson(text)).toThrow(fault);
  }
});

test("on a phone a lesson leaves the chart in sight, or gives way to it when a slider moves", async ({ app, page }) => {
  const chart = page.locator(".over-time canvas");
  await page.setViewportSize({ width: 390, height: 800 });
  await app.open("lesson=threshold&lang=es");
  await expect(page.locator(".lesson")).toBeInViewport({ ratio: 1 });
  await expect(chart).toBeInViewport({ ratio: 0.9 });
  await page.setViewportSize({ width: 360, height: 640 });
  await page.locator('[data-key="beta"] [type=range]').press("ArrowLeft");
  await expect(chart).toBeInViewport({ ratio: 0.99 });
  const tops = await page
    .locator(".views .tab")
    .evaluateAll((tabs) => tabs.map((tab) => tab.getBoundingClientRect().top));
  expect(new Set(tops).size).toBe(1);
});
