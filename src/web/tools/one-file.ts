// The whole site and a scenario as one HTML file, which runs from a disk with no network.

import { PACKED_ID, type Packed, type Site } from "../page.ts";
import { packed } from "./packing.ts";
import { button, quoted, save } from "./widgets.ts";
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
  const [store, start] = [JSON.stringify(contents).replaceAll("<", "\\u003c"), await site.startScript()];
  const scripts = [
    `<script id="${PACKED_ID}" type="application/json">${store}</script>`,
    `<script data-hash="${start.hash}">${start.text}</script>`,
  ];
  // As text, since this page's policy would refuse the styles even in a document that is never shown.
  return SHELL.replace("START_HASH", start.hash)
    .replace("</body>", () => `${scripts.join("")}</body>`)
    .replace("<html", () => `<html data-link=${quoted(fragment)}`);
}

export function oneFileButton(site: Site, fragment: () => string): HTMLElement {
  return button(say("web-one-file"), async () =>
    save(`${site.page.fileStem()}.html`, await oneFile(site, fragment()), "text/html"),
  );
}
