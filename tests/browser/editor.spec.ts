import { expect, expectNear, test } from "./app.ts";

const DECAY = "title: Decay\nk = 0.02\nX' = -k X\nX(0) = 50\n";

test("a typed model runs, and its link gives the same numbers in a fresh profile", async ({ app, freshApp, page }) => {
  await app.open();
  await app.press("Models");
  await app.press("Type your own");
  await app.type("β = 0.5, γ = 1/4\ndS/dt = −βSI/1000\ndI/dt = βSI/1000 − γI\nS(0) = 999\nI(0) = 1");
  await app.press("Values");
  await app.enter("beta", "0,6");
  const ratio = 250 / 0.6;
  expectNear((await app.summary("I"))[0], 1000 - ratio + ratio * Math.log(ratio / 999));

  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.press("Share");
  await app.press("Copy link");
  await expect(page.locator(".told")).toHaveText("Copied");
  await page.keyboard.press("Escape");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(await app.link());
  const other = await freshApp();
  await other.open(link);
  expect((await other.download("CSV")).text).toBe((await app.download("CSV")).text);
});

test("errors show in place while the last good chart stays, and a fix can be clicked", async ({ app, page }) => {
  await app.open();
  await app.type(DECAY);
  await app.type(DECAY.replace("-k X", "-K X").replace("0.02", "0,03"));
  await expect(page.locator(".problems li")).toHaveText([/Line 2, column 5.*0,03/, /Line 3, column 7.*Did you mean k/]);
  await expect(page.locator(".coloured .wrong")).toHaveText(["0", ",", "03", "K"]);
  expectNear((await app.summary("X"))[2], 50 * Math.exp(-2));
  await app.press("Write 0.03");
  await app.press("Write k");
  await expect(page.locator(".problems li")).toHaveCount(0);
  expectNear((await app.summary("X"))[2], 50 * Math.exp(-3));
});

test("a reload loses nothing, even with storage blocked", async ({ app, page }) => {
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
      Object.defineProperty(window, name, {
        get: () => {
          throw new DOMException("blocked", "SecurityError");
        },
      });
    }
  });
  await app.open();
  await app.type(DECAY);
  await app.type(`${DECAY}Y' = (`);
  await page.reload();
  await app.settled();
  await expect(page.locator("#editor")).toHaveValue(`${DECAY}Y' = (`);
  expectNear((await app.summary("X"))[2], 50 * Math.exp(-2));
});

test("a typed model is kept in the gallery", async ({ app, page }) => {
  await app.open();
  await app.type(DECAY);
  await page.goto("about:blank");
  await app.open();
  await app.press("Models");
  await app.press(/^Decay/);
  expectNear((await app.summary("X"))[2], 50 * Math.exp(-2));
});

test("a file opens in any encoding, and saves with the sliders' values", async ({ app, page }) => {
  await app.open();
  await app.press("Models");
  const buffer = Buffer.from(`\ufeff${DECAY.replaceAll("\n", "\r\n")}`, "utf16le");
  await page
    .locator(".gallery input[type=file]")
    .setInputFiles({ name: "decay.umbral", mimeType: "text/plain", buffer });
  await app.enter("k", "0.04");
  await app.press("Equations");
  await expect(page.locator(".equations mfrac")).toHaveCount(1);
  await app.press("Edit");
  expect(await app.download("Save file")).toEqual({ name: "decay.umbral", text: DECAY.replace("0.02", "0.04") });

  const picture = {
    name: "photo.png",
    mimeType: "image/png",
    buffer: Buffer.from([137, 80, 78, 71, 13, 10, 26, 10, 0, 1]),
  };
  await page.locator(".editor input[type=file]").setInputFiles(picture);
  await expect(page.locator(".complaint")).toContainText("photo.png is not a text file");
  await expect(page.locator("h1")).toHaveText("Decay");
});

test("markup in a title, a meaning or a name stays text", async ({ app, freshApp, page }) => {
  const markup = "<img src=x onerror=alert(1)></span><b>bold</b>";
  await app.open();
  await app.type(
    `title: ${markup}\nnote: ${markup}\nk = 1\nX' = -k*X\nabout k: "${markup}", unit "${markup}"\nabout X: "${markup}"\nscenario "${markup}": k = 2 # ${markup}`,
  );
  await app.press("Pin run");
  const other = await freshApp();
  await other.open(await app.link());
  await expect(other.page.locator("h1")).toHaveText(markup);
  await other.press("Models");
  await app.type(`${markup} = 1\nX' = <b>`);
  await expect(page.locator(".problems li")).not.toHaveCount(0);
  for (const shown of [page, other.page]) await expect(shown.locator("img, b")).toHaveCount(0);

  await other.open(`model=${encodeURIComponent(markup)}`);
  await expect(other.page.locator("main")).toContainText(markup);
  await expect(other.page.locator("img, b")).toHaveCount(0);
});

test("a value set while the text is broken outlasts its mending", async ({ app, page }) => {
  await app.open();
  await app.type(DECAY);
  await app.type(`${DECAY}Y' = 2*`);
  await app.press("Values");
  await app.enter("k", "0.03");
  await app.enter("t.end", "200");
  await app.press("Edit");
  await page.locator("#editor").press("Control+End");
  await page.keyboard.type("X");
  await app.settled();
  expectNear((await app.summary("X"))[2], 50 * Math.exp(-6));
});

test("a scenario chip keeps its meaning after an edit", async ({ app, page }) => {
  await app.open("model=sir&beta=0.0008");
  await app.press("Equations");
  await app.press("Edit");
  await app.type(`${await page.locator("#editor").inputValue()}# a remark`);
  await app.press(/^Outbreak/);
  await app.press("Values");
  await expect(app.box("beta")).toHaveValue("0.004");
});
