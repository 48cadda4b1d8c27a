// What is past a limit is refused by name, and the page goes on.

import { deflateSync } from "node:zlib";

import { type App, expect, test } from "./app.ts";
import { LISTENER, openHost } from "./host.ts";
import { measureMemory } from "./memory.ts";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
const bomb = (megabytes: number) => `1.${deflateSync(Buffer.alloc(megabytes * 1e6, " ")).toString("base64url")}`;

const TOO_MUCH = {
  "limit of 100 kB": `X' = -X\n# ${"long ".repeat(21_000)}`,
  "limit of 200 states": lines(201, (index) => `X_${index}' = -1`),
  "limit of 100 levels": `X' = ${"(".repeat(5000)}X${")".repeat(5000)}`,
  "limit of 200000 operations": `X' = f60(X)\nf0(x) = x*x + 1\n${lines(60, (n) => `f${n + 1}(x) = f${n}(f${n}(x))`)}`,
  "limit of 100000 events": "X' = -X\nevery 1e-12: X = X + 1",
};

const refusal = (app: App, words: string) =>
  expect(app.page.locator(".failure:visible, .told").filter({ hasText: words }).first()).toBeVisible();

/** Without a reload, which would mend anything. */
async function expectUsable(app: App) {
  await app.press("Models");
  await app.press(/^SIR: /);
  await app.press("Values");
  await app.enter("beta", "0.002");
  await app.press("Simulate");
  await expect(app.page.locator(".outlook")).toContainText("R₀ = 2");
}

/** The file is made in the page, which is far quicker than sending it there. */
function dropMade(app: App, name: string, contents: string) {
  return app.page.evaluate(`{
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([${contents}], "${name}"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }`);
}

test("a model past a limit is refused, from a link and from a file", async ({ app }) => {
  for (const [words, text] of Object.entries(TOO_MUCH)) {
    await app.open(`text=${encodeURIComponent(text)}`);
    await refusal(app, words);
    await app.open("model=sir");
    await app.drop("model.umbral", text);
    await refusal(app, words);
  }
  await expectUsable(app);
});

test("the editor takes only so much of a huge paste", async ({ app, page }) => {
  await app.open();
  await app.type("X' = -X");
  await page.keyboard.insertText(`\n# ${"long ".repeat(600_000)}`);
  await refusal(app, "limit of 100 kB");
  expect((await page.locator("#editor").inputValue()).length).toBe(200_000);
  await expectUsable(app);
});

test("a model with thousands of parts says which it leaves out", async ({ app, page }) => {
  const text = `X' = -X\n${lines(1000, (index) => `p_${index} = 1\nq_${index} = X${" + X".repeat(15)}`)}`;
  await app.open(`text=${encodeURIComponent(text)}`);
  await expect(page.locator(".controls").first()).toContainText("leaves out 600 more");
  await expect(page.locator(".legend")).toContainText("leaves out 601 more");
  await app.press("Equations");
  await expect(page.locator(".panel")).toContainText("too long to typeset whole");
});

test("a link or a lesson that inflates is refused", async ({ app }) => {
  await app.open(`scenario=${bomb(50)}`);
  await refusal(app, "limit of 2 MB");
  await app.open(`lesson=${bomb(50)}`);
  await refusal(app, "200,000 characters");
  await app.open("model=sir");
  await app.drop("lesson.txt", `umbral lesson 1\nstep: model=sir\ntext: ${"long ".repeat(41_000)}`);
  await refusal(app, "200,000 characters");
  await expectUsable(app);
});

test("a case file past a limit is refused, and its reader's memory is given back", async ({ app, page }) => {
  await app.open("model=sir");
  await dropMade(app, "cases.csv", "new Uint8Array(50_000_001)");
  await refusal(app, "up to 50 MB");
  await dropMade(app, "cases.csv", String.raw`"day,n\n" + "1,2\n".repeat(1_001_000)`);
  await refusal(app, "up to 1000000 rows");
  await expect.poll(async () => (await measureMemory(page)).workersWasm).toBeLessThan(20e6);
  await expectUsable(app);
});

test("an embed refuses huge messages and a flood of them, and then answers", async ({ app, page }) => {
  await openHost(page, `${LISTENER}<iframe src="${app.url}#model=sir&embed=1"></iframe>`);
  await expect.poll(() => page.evaluate("heard.length")).toBeGreaterThan(0);
  for (const [request, words] of [
    ['{ type: "open", link: "x".repeat(2e7) }', "limit of 2 MB"],
    [`{ type: "open", link: "scenario=${bomb(50)}" }`, "limit of 2 MB"],
    ['{ type: "set", values: new Uint8Array(2e7) }', "an object of numbers"],
  ]) {
    expect(await page.evaluate(`ask(${request})`)).toMatchObject({ message: expect.stringContaining(words) });
  }
  const flood = await page.evaluate(
    "Promise.all(Array.from({ length: 1000 }, () => ask({ type: 'get' })))" +
      ".then((all) => all.map((reply) => reply.message))",
  );
  expect(flood).toContain("Too many requests are waiting.");
  expect(await page.evaluate("ask({ type: 'get' })")).toMatchObject({ r0: expect.closeTo(4) });
});
