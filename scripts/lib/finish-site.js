// Trunk's last step. It gives every file a name made from its contents, so that a cached old file can never meet a
// new page, and adds the start-up script and a font for the mathematics.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import subsetFont from "subset-font";
import ts from "typescript";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const FONT = "node_modules/@fontsource/stix-two-math";

/**
 * Removes the one file of the site that matches, and returns its contents.
 * @param {RegExp} pattern
 * @returns {Buffer}
 */
function take(pattern) {
  const name = readdirSync(site).find((file) => pattern.test(file));
  if (name === undefined) throw new Error(`Trunk made no file like ${pattern}`);
  const contents = readFileSync(join(site, name));
  rmSync(join(site, name));
  return contents;
}

/**
 * Writes a file with its hash in its name, and returns the name.
 * @param {string} name
 * @param {Buffer | string} contents
 * @returns {string}
 */
function publish(name, contents) {
  const hashed = name.replace(".", `-${createHash("sha256").update(contents).digest("hex").slice(0, 12)}.`);
  writeFileSync(join(site, hashed), contents);
  return hashed;
}

/**
 * @param {string} path
 * @returns {string}
 */
function compiled(path) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, removeComments: true };
  return ts.transpileModule(readFileSync(path, "utf8"), { compilerOptions }).outputText;
}

/**
 * Browsers lay MathML out well only with a mathematical font, which most phones lack.
 * @returns {Promise<Buffer>}
 */
function mathFont() {
  const ranges = [
    [0x20, 0x7e], // ASCII
    [0x391, 0x3a9], // capital Greek
    [0x1d434, 0x1d467], // italic Latin
    [0x1d6fc, 0x1d714], // italic Greek
  ];
  const letters = ranges.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index)),
  );
  const signs = "áéíóúüñÁÉÍÓÚÑ¿¡’“”–ℎ−×⋅·≤≥≠≈¬→←√∞∂∗′⌊⌋⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  const font = readFileSync(`${FONT}/files/stix-two-math-latin-400-normal.woff2`);
  return subsetFont(font, letters.join("") + signs, { targetFormat: "woff2", noLayoutClosure: true });
}

/**
 * @param {string} name
 * @param {string} program Cargo's name for it.
 * @returns {{ script: string, code: string }}
 */
function publishWorker(name, program) {
  const [bindings, code] = [`^${program}\\.js$`, `^${program}.*\\.wasm$`].map((pattern) => take(new RegExp(pattern)));
  return {
    script: publish(`${name}.js`, `${bindings.toString()}\n${compiled("src/web/worker.ts")}`),
    code: publish(`${name}.wasm`, code),
  };
}

const files = {
  page: publish("page.js", take(/^app.*\.js$/)),
  pageCode: publish("page.wasm", take(/^app.*\.wasm$/)),
  engine: publishWorker("engine", "worker"),
  analyst: publishWorker("analyst", "analyst"),
  reader: publishWorker("reader", "reader"),
  font: publish("math.woff2", await mathFont()),
};
const boot = publish("boot.js", `const FILES = ${JSON.stringify(files)};\n${compiled("src/web/boot.ts")}`);

writeFileSync(join(site, "math-font-license.txt"), readFileSync(`${FONT}/LICENSE`));

let html = readFileSync(join(site, "index.html"), "utf8");
/** @type {string[]} */
const sheets = [];
html = html.replace(/<link rel="stylesheet" href="\.?\/?([^"]+)"[^>]*>\s*/g, (_, /** @type {string} */ name) => {
  sheets.push(take(new RegExp(`^${name}$`)).toString());
  return "";
});
const head = [
  `<link rel="stylesheet" href="./${publish("style.css", sheets.join("\n"))}">`,
  `<link rel="modulepreload" href="./${files.page}">`,
  `<script type="module" src="./${boot}"></script>`,
];
writeFileSync(join(site, "index.html"), html.replace("</head>", `${head.join("\n")}\n</head>`));
