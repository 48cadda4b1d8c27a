// A course site on an origin of its own, in a browser that gives frames from elsewhere no storage.

import { type Server, createServer } from "node:http";
import type { AddressInfo } from "node:net";

import type { Page } from "@playwright/test";

export async function serveHost(body: string): Promise<{ url: string; server: Server }> {
  const server = createServer((_, response) => {
    response.writeHead(200, { "Content-Type": "text/html; charset=utf-8" });
    response.end(
      `<!doctype html><html lang="en"><title>Course</title><link rel="icon" href="data:,"><body style="margin:0">${body}`,
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, server };
}

export async function openHost(page: Page, body: string): Promise<void> {
  const { url, server } = await serveHost(body);
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("Access is denied for this document.", "SecurityError");
    };
    for (const name of parent === window ? [] : ["localStorage", "sessionStorage", "indexedDB", "caches"]) {
      Object.defineProperty(window, name, { get: refuse });
    }
  });
  await page.goto(url);
  server.close();
  server.closeAllConnections();
}

/** A script for the host, which notes every message and offers `ask`. */
export const LISTENER = `<script>
  const heard = (window.heard = []);
  addEventListener("message", (event) => heard.push(event.data));
  window.ask = (request) => new Promise((resolve) => {
    const id = Math.random();
    addEventListener("message", ({ data }) => data.id === id && resolve(data));
    frames[0].postMessage({ umbral: 1, id, ...request }, "*");
  });
</script>`;
