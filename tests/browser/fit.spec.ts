import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";

import { expect, expectNear, readNumber, test } from "./app.ts";

const IN_BED = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4];
const SCHOOL = "model=boarding-school&view=fit";

async function paste(page: Page, text: string) {
  await page.locator(".paste").evaluate((box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

const estimate = (page: Page, name: string) =>
  page.locator(".report.fit tbody tr", { has: page.getByRole("rowheader", { name, exact: true }) }).first();

test("a dropped file goes through its preview to an applied fit", async ({ app, page, freshApp }) => {
  const fetched: string[] = [];
  page.on("request", (request) => fetched.push(request.url()));
  await app.open("model=sir");
  await app.type("beta = 0.5\ngamma = 0.2\nS -> I : beta*S*I/763\nI -> R : gamma*I\nS(0) = 760\nI(0) = 3");
  expect(fetched.filter((url) => url.includes("reader"))).toEqual([]);
  const rows = IN_BED.flatMap((count, day) => {
    const date = new Date(Date.UTC(1978, 0, 22 + day)).toLocaleDateString("es", { timeZone: "UTC" });
    return [`${date};Niños;${count}`, `${date};<b>Adultos</b>;1`];
  });
  const text = ["Gripe en el internado", "", "Fecha;Grupo;En cama", ...rows.reverse(), "Fuente: enfermería"].join(
    "\r\n",
  );
  await app.drop("gripe.csv", Buffer.from(text, "latin1"));
  await expect(page.locator(".preview")).toContainText("Rows with the same time were added up");
  await expect(page.locator(".preview b")).toHaveCount(0);
  await page.getByLabel(/^Grupo/).selectOption("Niños");
  await expect(page.locator(".preview .lead")).toHaveText("En cama, Niños: 14 values, from 1978-01-22 to 1978-02-04");
  await app.press("Fit this series");
  await expect(page.locator(".report.fit .lead")).toContainText("R₀ = 3.789");
  await app.press("Apply to the sliders");
  await app.press("Values");
  expectNear(readNumber(await app.box("beta").inputValue()), 1.6997994);
  expectNear(readNumber(await app.box("gamma").inputValue()), 0.4468659);

  const other = await freshApp();
  await other.open(await app.link());
  await expect(estimate(other.page, "β")).toContainText("1.635 to 1.765");
});

test("a pasted table with doubtful dates is asked about", async ({ app, page }) => {
  await app.open(SCHOOL);
  await paste(page, "date\tcases\n03/04/2020\t1\n04/04/2020\t2\n05/04/2020\t4\n");
  await expect(page.locator(".preview .failure")).toContainText("more than one order");
  await expect(app.button("Fit this series")).toHaveCount(0);
  await page.locator(".preview").getByLabel("Dates").selectOption("dmy");
  await expect(page.locator(".preview .lead")).toContainText("from 2020-04-03 to 2020-04-05");
});

test("a file that cannot be read is refused, and the fit stays", async ({ app, page }) => {
  await app.open(SCHOOL);
  await page.locator(".intake input[type=file]").setInputFiles({
    name: "cases.xlsx",
    mimeType: "application/zip",
    buffer: Buffer.from("PK\x03\x04 and no more"),
  });
  await expect(page.locator(".preview .failure")).toContainText("not an xlsx workbook");
  await expect(estimate(page, "β")).toContainText("1.6998");
});

test("the settings change the fit, and profiles come on request", async ({ app, page }) => {
  await app.open(SCHOOL);
  await page.getByLabel("Misfit").selectOption("poisson");
  await expect(estimate(page, "β")).toContainText("1.72045");
  await page.getByLabel("Misfit").selectOption("squares");
  await app.finished();
  await app.unfold();
  await app.press("Compute the profiles");
  await expect(page.locator(".profiles tbody tr").first()).toContainText(/1\.637\s*1\.765/);
  await page.getByLabel("New periods begin at").fill("1978-01-28");
  await page.getByLabel("New periods begin at").press("Enter");
  await expect(page.locator(".report.fit .lead")).toContainText("R₀ in period 2", { timeout: 30_000 });
});

test("what the data cannot tell gets no number", async ({ app, page }) => {
  const data = ";I;45,62,121,198,291,440,571,830,1287,1975,2744,4515";
  await app.open(`${SCHOOL}&N=1.4e9&I=45&data-1=${data}&observe-1=I`);
  await expect(page.locator(".report.fit .lead")).toContainText("These data do not determine R₀");
  await expect(page.locator(".report.fit .lead")).toContainText("β − γ is determined, at 0.417");
  await expect(estimate(page, "R₀").locator("td")).toHaveText(["—", "—", "not determined"]);
});

test("a link that is too long gives way to a scenario file", async ({ app, page, freshApp }) => {
  const values = Array.from({ length: 1500 }, (_, hour) =>
    Math.round(1000 * Math.exp(hour / 1000) + 90 * Math.sin(hour)),
  );
  await app.open(`model=logistic&view=fit&data-1=hours;Counts;${values.join(",")}&observe-1=N&free=r`);
  await app.press("Share");
  await expect(page.getByRole("dialog")).toContainText("Send the scenario as a file");
  const saved = page.waitForEvent("download");
  await page.getByRole("dialog").getByRole("button", { name: "Save the scenario" }).click();
  const stream = await (await saved).createReadStream();
  const other = await freshApp();
  await other.open("model=sir");
  await other.drop("scenario.umbral", Buffer.concat(await stream.toArray()));
  await expect(other.page.locator(".fit-setup")).toContainText(/Counts: 1\s?500 values/);
});

test("the view is accessible and fits a phone", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await app.open(`${SCHOOL}&lang=es`);
  await paste(page, "semana;región;casos\n1;Norte;4\n1;Sur;-\n2;Norte;9\n2;Sur;3\n");
  await page.locator(".preview .lead").waitFor();
  await app.finished();
  await app.unfold();
  expect(await page.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
});
