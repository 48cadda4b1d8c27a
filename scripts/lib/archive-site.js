// Packs dist/ as a zip file, which learning platforms and file managers can unpack.

import { readFileSync, readdirSync, writeFileSync } from "node:fs";

import { zipSync } from "fflate";

const files = Object.fromEntries(
  readdirSync("dist", { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => [name, readFileSync(`dist/${name}`)]),
);
writeFileSync("umbral-site.zip", zipSync(files));
