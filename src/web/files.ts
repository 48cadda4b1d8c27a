// The site's files, whether they are beside the page or packed into it.

import { PACKED_ID, type Packed } from "./page.ts";

const TYPES: Record<string, string> = { js: "text/javascript", wasm: "application/wasm" };

let packed: Packed | null | undefined;

export function packedFiles(): Packed | null {
  packed ??= JSON.parse(document.getElementById(PACKED_ID)?.textContent ?? "null") as Packed | null;
  return packed;
}

export async function read(file: string): Promise<Response> {
  const text = packedFiles()?.files[file];
  if (text === undefined) {
    const response = await fetch(file);
    if (!response.ok) throw new Error(`${file}: ${response.status}`);
    return response;
  }
  const bytes = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  const headers = { "Content-Type": TYPES[file.split(".").pop() ?? ""] ?? "application/octet-stream" };
  return new Response(bytes.stream().pipeThrough(new DecompressionStream("gzip")), { headers });
}

/** A download that failed is tried again when it is next wanted. */
export function once<T>(load: (file: string) => Promise<T>): (file: string) => Promise<T> {
  const known = new Map<string, Promise<T>>();
  return (file) => {
    const loading = known.get(file) ?? load(file);
    known.set(file, loading);
    loading.catch(() => known.delete(file));
    return loading;
  };
}

const copied = once(async (file) => URL.createObjectURL(await (await read(file)).blob()));

export async function located(file: string): Promise<string> {
  return packedFiles() ? copied(file) : new URL(file, document.baseURI).href;
}

/** A sandboxed frame has no origin, and may start a worker only from a copy of its own. */
export function locatedForWorker(file: string): Promise<string> {
  return origin === "null" ? copied(file) : located(file);
}

export const compiled = once(async (file) => {
  const response = await read(file);
  // Compiling while it downloads needs the right media type, which not every host sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
});
