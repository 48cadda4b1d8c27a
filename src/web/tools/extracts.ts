// Tables as CSV, and formulas as LaTeX.

import type { Site } from "../page.ts";
import { csvButtons, written } from "./analyst.ts";
import { copy, dialog, prose, row } from "./widgets.ts";
import { say } from "./words.ts";

/** A formula stands as its LaTeX. */
function textOf(cell: HTMLElement): string {
  const formulas = [...cell.querySelectorAll<HTMLElement>("[data-latex]")].map((formula) => formula.dataset.latex);
  if (formulas.length > 0) return formulas.join(" ");
  const copy = cell.cloneNode(true) as HTMLElement;
  copy.querySelectorAll("button.take, [aria-pressed=false]").forEach((button) => button.remove());
  return (copy.textContent ?? "").trim();
}

export function openTable(site: Site, holder: Element | null): void {
  const rows = [...(holder?.querySelector("table")?.rows ?? [])].map((line) => [...line.cells].map(textOf));
  const card = holder?.closest(".card");
  const name = `${site.page.fileStem()}-${card?.classList[card.classList.length - 1] ?? "table"}`;
  const buttons = csvButtons(name, (form) => written(site, { kind: "Cells", rows, form }));
  dialog(say("web-table"), "small", prose(say("web-table-hint"), "hint"), row(...buttons));
}

export function copyFormula(button: Element): Promise<void> {
  const holder = button.parentElement;
  return copy(holder?.dataset.latex ?? holder?.querySelector<HTMLElement>("[data-latex]")?.dataset.latex ?? "");
}

export async function copyEquations(site: Site): Promise<void> {
  await copy(await written(site, { kind: "Equations" }));
}
