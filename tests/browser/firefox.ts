// A stock Firefox, driven through WebDriver BiDi by Puppeteer. Playwright sends commands that the ESR release lacks.

import { type Browser, type Page, launch } from "puppeteer-core";

import { installed } from "./site.ts";

export function launchFirefox(downloads: string): Promise<Browser> {
  return launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? installed("firefox-esr", "firefox"),
    defaultViewport: { width: 1440, height: 1000 },
    timeout: 120_000,
    extraPrefsFirefox: {
      // The tests need no name resolved, so this also stops whatever the other settings miss.
      "network.dns.disabled": true,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "services.settings.server": "data:,#remote-settings-dummy/v1",
      "dom.push.connection.enabled": false,
      "toolkit.telemetry.enabled": false,
      "datareporting.usage.uploadEnabled": false,
      // Puppeteer loosens it, and the one file must run without that.
      "security.fileuri.strict_origin_policy": true,
      "intl.accept_languages": "en-GB",
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
      "browser.download.alwaysOpenPanel": false,
    },
  });
}

/** Notes every error, and every breach of the security policy. */
export async function watch(page: Page, faults: string[]): Promise<void> {
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  await page.evaluateOnNewDocument(() =>
    addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI }) =>
      console.error(`Content-Security-Policy: ${effectiveDirective} refused ${blockedURI}`),
    ),
  );
}

export async function settled(page: Page): Promise<void> {
  await page.evaluate(async () => {
    const unfinished = '#loading, [aria-busy="true"], .chart canvas:not([data-painted]), [data-outdated]';
    do await new Promise((resolve) => setTimeout(resolve, 20));
    while (document.querySelector(unfinished));
  });
}

/** Clicks the last button with this text, which is the one in the dialog if one is open. */
export async function press(page: Page, name: string): Promise<void> {
  await page.locator(`xpath/(//button[normalize-space() = "${name}"])[last()]`).click();
  await settled(page);
}
