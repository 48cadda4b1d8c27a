// Nothing is lost to a worker that dies, or to a second tab.

import type { Page } from "@playwright/test";

import { App, expect, expectNear, test } from "./app.ts";

/** Each is done by a worker in the middle of a job. */
const DEATHS = {
  traps: "throw new WebAssembly.RuntimeError('unreachable')",
  "closes itself": "close(); self.postMessage = () => undefined; return new Uint8Array()",
  "is terminated": "console.log(`kill ${name}`); for (;;);",
};

/** Makes the next `count` workers of a program die at their first job, and returns how many of them were started. */
async function doom(page: Page, program: string, death: string, count = 1): Promise<() => number> {
  let doomed = 0;
  await page.addInitScript(() => {
    const named = new Map<string | undefined, Worker>();
    Object.assign(window, { named });
    window.Worker = class extends Worker {
      constructor(script: string | URL, options?: WorkerOptions) {
        super(script, options);
        named.set(options?.name, this);
      }
    };
  });
  page.on("console", (message) => {
    const [, name] = /^kill (.*)/.exec(message.text()) ?? [];
    if (name) void page.evaluate(`named.get("${name}").terminate()`);
  });
  await page.route(new RegExp(`/${program}-\\w+\\.js$`), async (route) => {
    if (doomed >= count) return route.continue();
    doomed += 1;
    const response = await route.fetch();
    const body = `${await response.text()};wasm_bindgen.reply = () => { ${death} };`;
    await route.fulfill({ contentType: "text/javascript", body });
  });
  return () => doomed;
}

for (const [how, death] of Object.entries(DEATHS)) {
  test(`an engine, an analyst and a reader are each replaced if it ${how}`, async ({ freshApp }) => {
    for (const program of ["engine", "analyst", "reader"]) {
      const app = await freshApp();
      const doomed = await doom(app.page, program, death);
      await app.open("model=sir&beta=0.002");
      await expect(app.page.locator(".outlook")).toContainText("R₀ = 2");
      expectNear((await app.summary("I"))[0], 51 + 50 * Math.log(0.5));
      await app.drop("cases.csv", "day,n\n1,2\n2,5");
      await expect(app.page.locator(".preview .lead")).toContainText("2 values");
      await expect(app.page.locator(".failure:visible")).toHaveCount(0);
      expect(doomed()).toBe(1);
      await app.page.close();
    }
  });
}

test("long work that loses its workers ends with the same result", async ({ app, page, freshApp }) => {
  const link = "model=dengue-bello&view=uncertainty&samples=2000";
  const calm = await freshApp();
  await calm.open(link);
  await calm.finished();
  await doom(page, "analyst", "", 0);
  await app.open(link);
  await page.locator('[data-working] progress:not([value="0"])').waitFor();
  const wasWorking = await page.evaluate(
    "named.forEach((worker) => worker.terminate()), document.querySelector('[data-working]') !== null",
  );
  expect(wasWorking).toBe(true);
  await app.finished();
  expect(await page.locator(".view").textContent()).toBe(await calm.page.locator(".view").textContent());
});

test("a job that kills its second worker too is given up, and the next one runs", async ({ app, page }) => {
  await doom(page, "reader", DEATHS["is terminated"], 2);
  await app.open("model=sir");
  await app.drop("cases.csv", "day,n\n1,2\n2,5");
  await expect(page.locator(".refusal")).toContainText("Your work is safe");
  await app.drop("cases.csv", "day,n\n1,2\n2,5\n3,9");
  await expect(page.locator(".preview .lead")).toContainText("3 values");
});

test("two tabs that edit one draft each keep their own", async ({ app, context }) => {
  const model = (title: string) => `title: ${title}\nX' = -X\nX(0) = 1`;
  await app.open();
  await app.type(model("Shared"));
  const other = new App(await context.newPage(), app.url);
  await other.open();
  await other.press("Models");
  await other.press(/^Shared/);
  await other.type(model("Second tab"));
  await app.type(model("First tab"));
  await other.type(model("Second tab, later"));
  await app.press("Models");
  const drafts = app.page.locator(".gallery-groups ul").first().locator("strong");
  await expect(drafts).toHaveText(["Second tab, later", "First tab"]);
});
