// Umbral's solver beside its peers, at equal achieved accuracy. `scripts/bench` builds what this loads.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { type Page, chromium } from "@playwright/test";
import { buildSync } from "esbuild";

import { launchOptions, serveSite } from "../tests/browser/site.ts";
import { whenQuiet } from "./host.ts";
import { FLOOR, POINTS, errorAgainst } from "./solvers/accuracy.ts";
import { EQUATIONS, agesText } from "./solvers/equations.ts";
import type { Entry, Heat, Numbers, race } from "./solvers/race.ts";

declare const window: { entries: [Entry, Entry]; bundle: { race: typeof race } };

const { RACE_FOLDER = "", RACE_COMMAND, PYTHON = "python3", MODELS } = process.env;
const rounded = (value: number): number => Number(value.toPrecision(3));

function scipy<T>(task: object): T {
  const input = JSON.stringify({ ...task, points: POINTS, floor: FLOOR });
  return JSON.parse(execFileSync(PYTHON, ["benches/solvers/peer.py"], { input, maxBuffer: 1e8 }).toString()) as T;
}

/** A new page for each model, so that the JavaScript compiler can specialise `dopri` to its equations. */
async function enter(page: Page, name: string, text: string): Promise<Numbers> {
  await page.goto(site.url);
  const numbers = await page.evaluate(
    async ([name, text]) => {
      const entries: Entry[] = [];
      for (const build of ["shipped", "optimised"]) {
        const program = await import(new URL(`${build}.js`, location.href).href);
        await program.default();
        entries.push(new program.Entry(name, text));
      }
      Object.assign(window, { entries });
      return entries[0].numbers();
    },
    [name, text],
  );
  return JSON.parse(numbers) as Numbers;
}

function browserRow({ error, request = Infinity, typed, compiled, dopri }: Heat): object {
  const whole = { "whole request, ms": rounded(request), "dopri / request": rounded(dopri / request) };
  return {
    error: error.toExponential(0),
    "Umbral, ms": rounded(typed),
    "compiled, ms": rounded(compiled),
    "dopri, ms": rounded(dopri),
    "dopri / Umbral": rounded(dopri / typed),
    "Umbral / compiled": rounded(typed / compiled),
    ...(request < Infinity && whole),
  };
}

/** The command is timed as a whole process that reads the model and prints the CSV, and SciPy for `solve_ivp` alone. */
function nativeRow(command: string, text: string, task: Numbers & { reference: number[] }): object {
  const file = join(mkdtempSync(join(tmpdir(), "umbral-")), "model.umbral");
  writeFileSync(file, text);
  const run = (): Buffer =>
    execFileSync(command, ["simulate", file, "--points", `${POINTS}`], { maxBuffer: 1e8, stdio: "pipe" });
  const lines = run().toString().trim().split("\n").slice(1);
  const rows = lines.flatMap((line) => line.split(",", 1 + task.initial.length).slice(1));
  const error = errorAgainst(task.reference)(rows.map(Number));
  const times = Array.from({ length: 20 }, () => -performance.now() + (run(), performance.now()));
  const { milliseconds, method } = scipy<{ milliseconds: number; method: string }>({ ...task, error });
  return {
    error: error.toExponential(0),
    "command, ms": rounded(Math.min(...times)),
    "SciPy, ms": rounded(milliseconds ?? NaN),
    method,
    "SciPy / command": rounded((milliseconds ?? NaN) / Math.min(...times)),
  };
}

const bundle = { entryPoints: ["benches/solvers/race.ts"], bundle: true, globalName: "bundle" };
buildSync({ ...bundle, outfile: join(RACE_FOLDER, "race.js") });
writeFileSync(join(RACE_FOLDER, "index.html"), '<!doctype html><script src="race.js"></script>');
const site = await serveSite({ folder: RACE_FOLDER });
const browser = await chromium.launch(launchOptions);
const [own, loose, native]: Record<string, object>[] = [{}, {}, {}];

for (const name of MODELS?.split(" ") ?? Object.keys(EQUATIONS)) {
  const text = name === "ages" ? agesText() : readFileSync(`tests/reference/models/${name}.umbral`, "utf8");
  const page = await browser.newPage();
  const task = { name, ...(await enter(page, name, text)) };
  const reference = scipy<number[]>(task);
  const [heats] = await whenQuiet(() =>
    page.evaluate(([name, rows]) => window.bundle.race(name, ...window.entries, rows), [name, reference] as const),
  );
  await page.close();
  [own[name], loose[name]] = heats.map(browserRow);
  if (RACE_COMMAND) native[name] = nativeRow(RACE_COMMAND, text, { ...task, reference });
}

const titles = ["At the error of the page's own runs", "At an error of 1e-6", "The command and SciPy"];
[own, loose, native].forEach((table, index) => (console.log(titles[index]), console.table(table)));
await browser.close();
site.server.close();
