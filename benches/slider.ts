// Moves a model's first slider about its default, and times how long the page takes to follow.

import type { Page } from "@playwright/test";

export interface Timings {
  /** For each single move, the milliseconds until the watched attribute changes. */
  delays: number[];
  /** The same until every part of the view is up to date. */
  wholeDelays: number[];
  /** The milliseconds from the last of 50 moves, 4 ms apart, until nothing is left to do. */
  afterBurst: number;
}

export function quantile(values: number[], share: number): number {
  const sorted = [...values].sort((a, b) => a - b);
  return Math.round(10 * sorted[Math.floor(share * (sorted.length - 1))]) / 10;
}

export async function dragSlider(page: Page, selector: string, attribute: string): Promise<Timings> {
  // tsx names functions through a helper that the page does not have.
  await page.evaluate("globalThis.__name = (named) => named");
  return page.evaluate(
    async ([selector, attribute]) => {
      const pause = (milliseconds: number): Promise<void> =>
        new Promise((resolve) => setTimeout(resolve, milliseconds));
      // A timer would be stretched to 4 ms once it is nested.
      const channel = new MessageChannel();
      const nextTask = (): Promise<unknown> =>
        new Promise((resolve) => {
          channel.port1.onmessage = resolve;
          channel.port2.postMessage(null);
        });
      const busyChanged = (): Promise<unknown> =>
        new Promise((resolve) => {
          const observer = new MutationObserver(() => resolve(observer.disconnect()));
          observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
        });
      const settled = async (): Promise<void> => {
        await nextTask();
        while (document.querySelector('[aria-busy="true"]') || !document.querySelector(selector)) {
          await busyChanged();
          await nextTask();
        }
      };
      await settled();
      const slider = document.querySelector<HTMLInputElement>(".control [type=range]")!;
      const home = Math.min(Math.max(Number(slider.value), 3), Number(slider.max) - 3);
      const move = (step: number): void => {
        slider.value = String(home + [1, 2, -1, -2][step % 4]);
        slider.dispatchEvent(new Event("input", { bubbles: true }));
      };
      const changed = (): Promise<number> =>
        new Promise((resolve) => {
          const observer = new MutationObserver(() => {
            observer.disconnect();
            resolve(performance.now());
          });
          observer.observe(document.querySelector(selector)!, { attributeFilter: [attribute] });
        });

      const WARM_UP = 10;
      const delays: number[] = [];
      const wholeDelays: number[] = [];
      for (let step = 0; step < WARM_UP + 40; step += 1) {
        const [shown, start] = [changed(), performance.now()];
        move(step);
        delays.push((await shown) - start);
        await settled();
        wholeDelays.push(performance.now() - start);
        await new Promise(requestAnimationFrame);
        await pause(10);
      }
      for (let step = 0; step < 50; step += 1) {
        await pause(4);
        move(step);
      }
      const lastMove = performance.now();
      await settled();
      const afterBurst = Math.round(performance.now() - lastMove);
      return { delays: delays.slice(WARM_UP), wholeDelays: wholeDelays.slice(WARM_UP), afterBurst };
    },
    [selector, attribute],
  );
}
