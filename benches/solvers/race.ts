// Runs in the browser: brings each entry to the same achieved error, and times them in turns.

import { integrate } from "dopri";

import { POINTS, errorAgainst } from "./accuracy.ts";
import { EQUATIONS } from "./equations.ts";

export interface Numbers {
  values: Record<string, number>;
  initial: number[];
  span: [number, number];
}

/** `Entry` of main.rs. */
export interface Entry {
  numbers(): string;
  reply(): Uint8Array;
  rows_of(reply: Uint8Array): Float64Array;
  typed(tolerance: number): Float64Array;
  compiled(relative: number, absolute: number): Float64Array;
}

/** Milliseconds, for one achieved error. */
export interface Heat {
  error: number;
  request?: number;
  typed: number;
  compiled: number;
  dopri: number;
}

type Run = () => ArrayLike<number> | number[][];

const TOLERANCES = Array.from({ length: 89 }, (_, step) => 10 ** (-3 - step / 8));
/** Absolute tolerances, over the relative one. The peers get whichever serves them best. */
const ABSOLUTE_SHARES = [1, 1e-3, 1e-6, 1e-9];
const [ROUNDS, BATCH_MS] = [15, 25];

/** The best of many batches of each run. Taking turns lets a busy spell of the machine fall on all alike. */
function bestTimes(runs: Run[]): number[] {
  const best = runs.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round += 1) {
    runs.forEach((run, index) => {
      const start = performance.now();
      let count = 0;
      for (; performance.now() - start < BATCH_MS; count += 1) run();
      best[index] = Math.min(best[index], (performance.now() - start) / count);
    });
  }
  return best;
}

/** `shipped` is built as the worker is, and `optimised` for speed alone. */
export function race(name: string, shipped: Entry, optimised: Entry, reference: number[]): Heat[] {
  const { values, initial, span } = JSON.parse(shipped.numbers()) as Numbers;
  const rates = EQUATIONS[name](values);
  const times = Array.from({ length: POINTS }, (_, index) => span[0] + ((span[1] - span[0]) * index) / (POINTS - 1));
  const errorOf = errorAgainst(reference);

  /** The loosest tolerance that meets the target and whose neighbour does too, so that none wins by luck. */
  function loosest(target: number, runAt: (tolerance: number) => Run): Run[] {
    const meets = (tolerance: number): boolean => {
      try {
        const rows = runAt(tolerance)();
        return errorOf(Array.isArray(rows) ? rows.flat() : rows) <= target;
      } catch {
        return false;
      }
    };
    const found = TOLERANCES.find((tolerance) => meets(tolerance) && meets(tolerance * 10 ** (-1 / 8)));
    return found === undefined ? [] : [runAt(found)];
  }

  function heat(error: number, request: Run[]): Heat {
    const peer = (solve: (relative: number, absolute: number) => ReturnType<Run>): Run[] =>
      ABSOLUTE_SHARES.flatMap((share) => loosest(error, (relative) => () => solve(relative, share * relative)));
    const entries = {
      request,
      typed: loosest(error, (tolerance) => () => shipped.typed(tolerance)),
      compiled: peer((relative, absolute) => optimised.compiled(relative, absolute)),
      dopri: peer((rtol, atol) =>
        integrate(rates, initial, ...span, { rtol, atol, maxSteps: 1e6, stepSizeMin: 1e-300 })(times),
      ),
    };
    const best = bestTimes(Object.values(entries).flat());
    const fastest = Object.entries(entries).map(([entry, runs]) => [entry, Math.min(...best.splice(0, runs.length))]);
    return { error, ...Object.fromEntries(fastest) };
  }

  return [heat(errorOf(shipped.rows_of(shipped.reply())), [() => shipped.reply()]), heat(1e-6, [])];
}
