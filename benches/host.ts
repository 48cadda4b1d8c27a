// On a virtual machine, other guests can double any timing, so each is reported with the share of time that they took.

import { existsSync, readFileSync } from "node:fs";

const STEAL_COLUMN = 7;
const MOST_STOLEN = 1;
const MOST_TRIES = 5;

function ticks(): number[] {
  return readFileSync("/proc/stat", "utf8").split("\n")[0].split(/\s+/).slice(1, 9).map(Number);
}

/** Returns a function that gives the percentage stolen since this call, or NaN where the system does not say. */
function watchStolenTime(): () => number {
  if (!existsSync("/proc/stat")) return () => NaN;
  const before = ticks();
  return () => {
    const spent = ticks().map((count, column) => count - before[column]);
    return Math.round((100 * spent[STEAL_COLUMN]) / spent.reduce((sum, count) => sum + count));
  };
}

/** The first measurement that was left in peace, or else the last, with the percentage of its time that was stolen. */
export async function whenQuiet<T>(measure: () => Promise<T>): Promise<[T, number]> {
  for (let tries = 1; ; tries += 1) {
    const watch = watchStolenTime();
    const [result, stolen] = [await measure(), watch()];
    if (!(stolen > MOST_STOLEN) || tries === MOST_TRIES) return [result, stolen];
  }
}

/** For a long benchmark, whose rows should show as they come. */
export function printRow([name, ...cells]: (string | number)[]): void {
  console.log(String(name).padEnd(28) + cells.map((cell) => String(cell).padStart(18)).join(""));
}
