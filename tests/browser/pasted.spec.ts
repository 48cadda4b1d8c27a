import { readFileSync } from "node:fs";

import { expect, test } from "./app.ts";

for (const [name, r0] of [
  ["pasted-latex", /R₀ = 5(?!\.?\d)/],
  ["pasted-mathematica", /R₀ = 3\.96(?!\d)/],
  ["derivative-on-the-right", /R₀ = 3\.96(?!\d)/],
] as const) {
  test(`${name}, pasted into the editor, shows its R0`, async ({ app, page }) => {
    await app.open();
    await app.type(readFileSync(`tests/reference/faults/${name}.umbral`, "utf8"));
    await expect(page.locator(".outlook")).toContainText(r0);
    await expect(page.locator(".problems li")).toHaveCount(0);
  });
}
