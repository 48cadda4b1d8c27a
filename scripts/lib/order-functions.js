// Puts similar functions of a WebAssembly module side by side. Gzip sees only 32 kB back, so it then compresses better.

import binaryen from "binaryen";

const CODE_SECTION = 10;
/** Functions are compared by their runs of this many bytes. */
const RUN = 6;
/** How far back a shared run still counts. */
const WINDOW = 24_000;

/**
 * A section, and a body within the code section, each follow their length.
 * @param {Uint8Array} module
 * @returns {Uint8Array[]}
 */
function functionBodies(module) {
  let place = 8;
  /** @returns {number} */
  const number = () => {
    let value = 0;
    for (let shift = 0; shift === 0 || module[place - 1] > 127; shift += 7) value |= (module[place++] & 127) << shift;
    return value;
  };
  /** @returns {Uint8Array} */
  const part = () => {
    const length = number();
    return module.subarray(place, (place += length));
  };
  while (place < module.length && module[place++] !== CODE_SECTION) part();
  number();
  return Array.from({ length: number() }, part);
}

/**
 * @param {Uint8Array} body
 * @returns {Set<number>}
 */
function hashedRuns(body) {
  const starts = Array(Math.max(0, body.length - RUN + 1)).keys();
  return new Set(
    Array.from(starts, (at) => body.subarray(at, at + RUN).reduce((hash, byte) => Math.imul(hash, 0x1000193) ^ byte)),
  );
}

/**
 * Each next function is the one that has most in common with those just before it. Rare runs count for more.
 * @param {Uint8Array[]} bodies
 * @returns {number[]}
 */
function similarOrder(bodies) {
  const runs = bodies.map(hashedRuns);
  /** @type {Map<number, { holders: number[], inWindow: number }>} */
  const uses = new Map();
  const usesOf = runs.map((own, index) =>
    Array.from(own, (run) => {
      const use = uses.get(run) ?? { holders: [], inWindow: 0 };
      uses.set(run, use);
      use.holders.push(index);
      return use;
    }),
  );
  const scores = new Float64Array(bodies.length);
  let bytesInWindow = 0;
  /** @type {(index: number, change: 1 | -1) => void} */
  const count = (index, change) => {
    bytesInWindow += change * bodies[index].length;
    for (const use of usesOf[index]) {
      const wasIn = use.inWindow > 0;
      use.inWindow += change;
      if (wasIn === use.inWindow > 0) continue;
      for (const holder of use.holders)
        scores[holder] += change / Math.sqrt(use.holders.length) / (runs[holder].size + 20);
    }
  };
  /** @type {number[]} */
  const order = [];
  for (let oldest = 0; order.length < bodies.length;) {
    const next = scores.reduce((best, score, index) => (score > scores[best] ? index : best), 0);
    scores[next] = -Infinity;
    order.push(next);
    count(next, 1);
    while (bytesInWindow > WINDOW && oldest < order.length - 1) count(order[oldest++], -1);
  }
  return order;
}

/**
 * @param {number[]} bytes
 * @returns {number[]}
 */
function withLength(bytes) {
  return [...encoded(bytes.length), ...bytes];
}

/**
 * @param {number} value
 * @returns {number[]}
 */
function encoded(value) {
  return value < 128 ? [value] : [(value & 127) | 128, ...encoded(value >>> 7)];
}

/**
 * Binaryen does the moving: it is told each function's place as its name, and sorts by name.
 * @param {Buffer<ArrayBuffer>} module
 * @returns {Buffer}
 */
export function withFunctionsOrdered(module) {
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(module)).filter(({ kind }) => kind === "function");
  const places = [...similarOrder(functionBodies(module)).entries()].sort((a, b) => a[1] - b[1]);
  const names = places.flatMap(([place, index]) => [
    ...encoded(imported.length + index),
    ...withLength([...Buffer.from(String(place).padStart(7, "0"))]),
  ]);
  const functionNames = [1, ...withLength([...encoded(places.length), ...names])];
  const section = [0, ...withLength([...withLength([...Buffer.from("name")]), ...functionNames])];
  const parsed = binaryen.readBinary(Buffer.concat([module, Buffer.from(section)]));
  // These only tidy the instructions as they are written out again.
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  parsed.runPasses(["reorder-functions-by-name"]);
  return Buffer.from(parsed.emitBinary());
}
