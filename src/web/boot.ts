// Starts the page. The engine is fetched and compiled once, alongside the page's own module, and every worker is
// handed the compiled module. The analyst and the reader are fetched when they are first wanted.

/** The hashed names of the site's files, which the build writes in. */
declare const FILES: {
  page: string;
  pageCode: string;
  engine: Program;
  analyst: Program;
  reader: Program;
  font: string;
};

interface Program {
  script: string;
  code: string;
}

interface PageModule {
  default(options: { module_or_path: Promise<WebAssembly.Module> }): Promise<unknown>;
}

function located(file: string): string {
  return new URL(file, import.meta.url).href;
}

async function compile(file: string): Promise<WebAssembly.Module> {
  const response = await fetch(located(file));
  // Compiling while it downloads needs the right media type, which not every host sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

const modules = new Map<Program, Promise<WebAssembly.Module>>();

/** A download that failed is tried again for the next worker. */
function compiled(program: Program): Promise<WebAssembly.Module> {
  const module = modules.get(program) ?? compile(program.code);
  modules.set(program, module);
  module.catch(() => modules.delete(program));
  return module;
}

function startWorker(kind: number): Worker {
  const program = [FILES.engine, FILES.analyst, FILES.reader][kind];
  const worker = new Worker(located(program.script));
  compiled(program).then(
    (module) => worker.postMessage(module),
    () => worker.dispatchEvent(new Event("error")),
  );
  return worker;
}

/** The font for mathematics waits for the first chart, so that it never competes with what that needs. */
function loadFontLater(): void {
  const PATIENCE_MS = 2000;
  const font = new FontFace("Umbral Math", `url("${located(FILES.font)}")`, { display: "swap" });
  const watcher = new MutationObserver(add);
  function add(): void {
    watcher.disconnect();
    document.fonts.add(font);
  }
  watcher.observe(document.body, { subtree: true, attributeFilter: ["data-painted"] });
  setTimeout(add, PATIENCE_MS);
}

async function boot(): Promise<void> {
  const pageCode = compile(FILES.pageCode);
  void compiled(FILES.engine);
  Object.assign(globalThis, { umbralStartWorker: startWorker });
  const page = (await import(located(FILES.page))) as PageModule;
  await page.default({ module_or_path: pageCode });
  loadFontLater();
}

boot().catch((error: unknown) => {
  document.getElementById("load-failure")?.removeAttribute("hidden");
  throw error;
});

export {};
