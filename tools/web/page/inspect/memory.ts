// Memory, a word to a row, from a label or any address.

import { runner } from "../engine/engine.ts";
import type { Cell, Snapshot } from "../engine/protocol.ts";
import { debugging } from "../run/state.ts";
import { byId, fill, find, make, onClick } from "../ui/dom.ts";
import { opened } from "../work/workspace.ts";
import { History, hex, showValues, value, wordText } from "./value.ts";

const WORDS = 64;
/** Where MARS puts `.data`. */
const DATA = "0x10010000";

const [labels, at] = [find("memory-label", HTMLSelectElement), find("memory-at", HTMLInputElement)];
const history = new History<number>();
debugging.watch(() => history.forget());
let offset = 0;

/** The stack's view has these rows too. */
export function rowOf(now: Snapshot, { address, bits, label, isAddress }: Cell): HTMLElement {
  const was = bits === null ? undefined : history.changed(now, String(address), bits);
  const text = isAddress ? hex : wordText;
  const name = label ? `${label}, at ${hex(address)}` : hex(address);
  const shown = bits === null ? "no memory" : value({ target: `*(int *)${hex(address)}`, name, bits, text: text(bits), was: was === undefined ? was : text(was) });
  return make("tr", {}, make("th", { scope: "row" }, hex(address)), make("td", {}, shown), make("td", { className: "owner" }, label));
}

export async function showMemory(now: Snapshot) {
  const names = ["Go to a label…", ...now.labels];
  if (names.join() !== [...labels.options].map(({ text }) => text).join()) fill(labels, ...names.map((name) => new Option(name)));
  labels.hidden = now.labels.length === 0;
  const cells = await runner.ask("memory", { at: at.value.trim() || (now.labels[0] ?? DATA), offset, words: WORDS });
  showValues(byId("memory"), make("table", { className: "values words" }, ...cells.map((cell) => rowOf(now, cell))));
}

export function enableMemory(draw: () => void) {
  const move = (to: number) => {
    offset = to;
    byId("memory").scrollTop = 0;
    fill(byId("inspector-note"));
    draw();
  };
  labels.onchange = () => {
    at.value = labels.selectedIndex > 0 ? labels.value : "";
    move(0);
  };
  at.onchange = () => move((labels.selectedIndex = 0));
  onClick("memory-earlier", () => move(offset - 4 * WORDS));
  onClick("memory-later", () => move(offset + 4 * WORDS));
  opened.watch(() => ([at.value, offset] = ["", 0]));
}
