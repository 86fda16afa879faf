// The MIPS that the program compiles to.

import { SYNTAX, showCode } from "../../../explore/views/code.js";
import type { Line } from "../../../explore/views/data.js";
import type { Item } from "../../../explore/views/view.js";
import { halt, snapshot } from "../run/state.ts";
import { find } from "../ui/dom.ts";
import { compiled } from "./compiled.ts";
import { Pane, Rows } from "./pane.ts";
import { sideTab } from "./side.ts";

export function enableMips() {
  const [pane, whole] = [new Pane("mips"), find("whole-listing", HTMLInputElement)];
  let items: Item[] = [];
  const markNext = () => pane.markNext(halt.value ? items[snapshot.value?.listingLine ?? -1] : undefined);
  const draw = () => {
    const listing = compiled.value?.listing;
    // The last good listing stays, in grey, while a line is half typed.
    if (!pane.isShown || !listing) return;
    const texts = listing.text.split("\n", whole.checked ? undefined : listing.places.length);
    pane.rows = new Rows();
    // The panel has no room for the listing's deep indent.
    const lines = texts.map((text, index): Line => [text.replace(/^ {4}/, ""), pane.rows.findOrAdd(listing.places[index] ?? null)]);
    items = showCode(pane.view, lines, SYNTAX.mips, () => ({ text: "" }), () => false);
    pane.reveal();
    markNext();
  };
  whole.onchange = draw;
  for (const signal of [compiled, sideTab]) signal.watch(draw);
  snapshot.watch(markNext);
}
