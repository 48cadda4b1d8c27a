import { defineConfig } from "@playwright/test";

import { launchOptions } from "./tests/browser/site.ts";

export default defineConfig({
  testDir: "tests/browser",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 20_000 },
  reporter: "dot",
  use: {
    launchOptions,
    viewport: { width: 1440, height: 1000 },
    locale: "en-GB",
    actionTimeout: 30_000,
    serviceWorkers: "block",
  },
});
