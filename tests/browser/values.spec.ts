import { expect, expectNear, test } from "./app.ts";

/** The peak of the SIR epidemic, from its first integral. */
function sirPeak(beta: number, gamma = 0.1, susceptible = 100, infected = 1) {
  const ratio = gamma / beta;
  return infected + susceptible - ratio + ratio * Math.log(ratio / susceptible);
}

test("a box takes a number in any usual form, and shows what it understood", async ({ app, page }) => {
  await app.open();
  for (const [typed, shown] of [
    ["0.5", "0.5"],
    ["0,25", "0.25"],
    ["1e-2", "0.01"],
    ["1/14", "0.0714286"],
  ]) {
    await app.box("gamma").fill(typed);
    await expect(page.locator('[data-key="gamma"] .echo')).toHaveText(`= ${shown}`);
    await app.box("gamma").press("Enter");
    await expect(app.box("gamma")).toHaveValue(shown);
  }
  await app.enter("beta", "7");
  await expect(page.locator('[data-key="beta"] [type=range]')).toHaveClass(/beyond/);
  expectNear((await app.summary("I"))[0], sirPeak(7, 1 / 14));

  await app.enter("beta", "1,000");
  await expect(page.locator('[data-key="beta"] .echo')).toContainText("two ways");
  expectNear((await app.summary("I"))[0], sirPeak(7, 1 / 14));
  await app.box("beta").press("Escape");
  await expect(app.box("beta")).toHaveValue("7");
});

test("nobody infected, everybody infected and an empty span all run", async ({ app, page }) => {
  await app.open("model=siqr-covid");
  await app.enter("I(0)", "0");
  expect((await app.summary("I"))[0]).toBe(0);
  await app.enter("I(0)", "127792286");
  await expect(app.box("S(0)")).toHaveValue("0");
  expectNear((await app.summary("I"))[2], 127792286 * Math.exp(-0.109 * 450));
  await app.enter("t.end", "0");
  expect((await app.summary("I"))[2]).toBe(127792286);
  await app.enter("t.end", "-1");
  await expect(page.locator(".app .notice.failure")).toContainText("before it starts");
  await expect(page.locator(".summary table")).toBeHidden();
});

test("undo, redo, reset and Back each go one step", async ({ app, page }) => {
  await app.open();
  await app.enter("beta", "0.002");
  await app.enter("gamma", "0.05");
  await app.press("Undo");
  await expect(app.box("gamma")).toHaveValue("0.1");
  await expect(app.box("beta")).toHaveValue("0.002");
  await page.keyboard.press("Control+Shift+Z");
  await expect(app.box("gamma")).toHaveValue("0.05");
  await app.press("Reset");
  await expect(app.box("beta")).toHaveValue("0.004");
  await page.goBack();
  await app.settled();
  await expect(app.box("beta")).toHaveValue("0.002");
  expectNear((await app.summary("I"))[0], sirPeak(0.002, 0.05));
});

test("a slider answers to the keyboard, and a burst of moves ends on the last", async ({ app, page }) => {
  await app.open();
  await page.getByRole("slider", { name: "β Transmission rate" }).focus();
  for (let press = 0; press < 50; press += 1) await page.keyboard.press("ArrowRight");
  await app.settled();
  const beta = Number(await app.box("beta").inputValue());
  expect(beta).toBeGreaterThan(0.006);
  expectNear((await app.summary("I"))[0], sirPeak(beta));
});

test("an endless run gives way to the next request", async ({ app, page }) => {
  await app.open("model=siqrs-bilinear");
  const before = await app.summary("I");
  await app.box("t.end").fill("1e9");
  await app.box("t.end").press("Enter");
  await expect(page.locator(".view")).toHaveClass(/overdue/);
  await app.enter("t.end", "20");
  expect(await app.summary("I")).toEqual(before);
});

test("a worker that fails is replaced", async ({ app, page }) => {
  await app.open();
  for (const worker of page.workers()) {
    await worker.evaluate("wasm_bindgen.reply = () => { throw new Error('out of order'); }");
  }
  await app.enter("beta", "0.005");
  expectNear((await app.summary("I"))[0], sirPeak(0.005));
});

test("Ctrl+Z in a box undoes the value that it entered", async ({ app }) => {
  await app.open();
  await app.enter("beta", "0.009");
  await app.box("beta").press("Control+Z");
  await app.settled();
  await expect(app.box("beta")).toHaveValue("0.004");
  expectNear((await app.summary("I"))[0], sirPeak(0.004));
});

test("on a slow device the numbers catch up with the chart after a drag", async ({ app, page }) => {
  await app.open("model=sir");
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 8 });
  await page.locator('[data-key="beta"] [type=range]').evaluate(async (slider: HTMLInputElement) => {
    for (let left = 20; left >= 0; left -= 1) {
      slider.value = String(Number(slider.max) - left);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise(requestAnimationFrame);
    }
  });
  await app.settled();
  expect(await page.locator(".outlook").innerText()).toContain("R₀ = 10.");
  // The peak of an SIR epidemic is N - (1 + ln R0)/R0 times S(0).
  const peak = await page.locator('tr[data-series="I"] td').first().innerText();
  expect(Number(peak)).toBeCloseTo(101 - 10 * (1 + Math.log(10)), 3);
});
