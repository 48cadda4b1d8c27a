// The Uncertainty view: the time from a change to its first band, and to its last.

import { chromium } from "@playwright/test";

import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { timeWork } from "./work.ts";

const site = await serveSite();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1440, height: 900 } });

await page.goto(`${site.url}#model=dengue-bello&view=uncertainty`);
const ranges = await timeWork(page, ".ranges", ".range-editor tbody input");

// With ten cases at the start nearly every run is a whole outbreak, of some 1,900 moves.
await page.goto(`${site.url}#model=sir&view=uncertainty&part=chance&S=990&I=10&beta=0.0003&to=160&method=exact`);
const chance = await timeWork(page, ".chance", '[data-key="gamma"] .number');
console.table({ "1,000 samples of dengue-bello": ranges, "1,000 exact runs of an SIR of 1,000": chance });

await browser.close();
site.server.close();
