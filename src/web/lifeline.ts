// Tells the page of a worker that has gone without a word. A busy worker cannot answer a ping, so each holds a Web Lock
// for life, and the page queues for that lock. Where there are no locks, as without HTTPS or in a frame with no origin,
// such a worker is replaced only when its request is outdated.

/** What a worker posts once it has started, according to whether it holds its lock. */
type Greeting = boolean;

/** A worker that has not greeted by then is taken to have gone before it could. */
const START_PATIENCE_MS = 30_000;

/** Starts a worker that has an `error` event if it dies in any way. */
export function watchedWorker(script: string, code: Promise<WebAssembly.Module>): Worker {
  const name = `umbral worker ${Math.random()}`;
  const worker = new Worker(script, { name });
  const fail = (): void => void worker.dispatchEvent(new Event("error"));
  let hasGreeted = false;
  let deadline: ReturnType<typeof setTimeout> | undefined;
  const greet = (event: MessageEvent<Greeting>): void => {
    event.stopImmediatePropagation();
    hasGreeted = true;
    clearTimeout(deadline);
    if (event.data) navigator.locks.request(name, fail).catch(() => undefined);
  };
  worker.addEventListener("message", greet, { once: true });
  code.then((module) => {
    worker.postMessage(module);
    // Counted from here, since on a slow line the script has come by the time that the far larger code has.
    if (!hasGreeted) deadline = setTimeout(fail, START_PATIENCE_MS);
  }, fail);
  return worker;
}

/** The worker's end. It must take no work before this settles, or it could die unwatched. */
export async function holdLifeline(): Promise<void> {
  if (!self.name) return;
  const greeting: Greeting = await new Promise<true>((resolve, reject) => {
    navigator.locks.request(self.name, () => new Promise(() => resolve(true))).catch(reject);
  }).catch(() => false);
  postMessage(greeting);
}
