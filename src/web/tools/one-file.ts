// The whole site and a scenario as one HTML file, which runs from a disk with no network.

import { PACKED_ID, type Packed, type Site } from "../page.ts";
import { packed } from "./packing.ts";
import { button, save } from "./widgets.ts";
import { say } from "./words.ts";

/** The build writes it in: the page with its styles inside it, and no script. */
declare const SHELL: string;

async function oneFile(site: Site, fragment: string): Promise<string> {
  const { tools, font, ...programs } = site.files;
  const names = [tools, font, ...Object.values(programs).flatMap(({ script, code }) => [script, code])];
  const pack = async (name: string): Promise<[string, string]> => [
    name,
    await packed(await (await site.read(name)).blob(), "gzip"),
  ];
  const contents: Packed = { site: site.address, files: Object.fromEntries(await Promise.all(names.map(pack))) };
  const page = new DOMParser().parseFromString(SHELL, "text/html");
  const store = Object.assign(page.createElement("script"), { id: PACKED_ID, type: "application/json" });
  store.text = JSON.stringify(contents).replaceAll("<", "\\u003c");
  const start = Object.assign(page.createElement("script"), { text: await site.startScript() });
  page.documentElement.dataset.link = fragment;
  page.body.append(store, start);
  return `<!doctype html>\n${page.documentElement.outerHTML}`;
}

export function oneFileButton(site: Site, fragment: () => string): HTMLElement {
  return button(say("web-one-file"), async () =>
    save(`${site.page.fileStem()}.html`, await oneFile(site, fragment()), "text/html"),
  );
}
