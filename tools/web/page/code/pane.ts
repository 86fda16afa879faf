// One of the explorer's views, tied to the editor: lines that come from the same source line light together.

import { NO_ROW } from "../../../explore/views/data.js";
import { type Item, View } from "../../../explore/views/view.js";
import { caret, goTo } from "../editor/editor.ts";
import type { Place } from "../engine/protocol.ts";
import { halt } from "../run/state.ts";
import { byId } from "../ui/dom.ts";
import { whenever } from "../ui/signal.ts";
import { opened, pointedAt } from "../work/workspace.ts";

/** The views know source lines only as numbers, called rows. This gives each line the next free one. */
export class Rows {
  #places: (Place | null)[] = [];
  #rows = new Map<string, number>();

  /** Takes the next row, even for a place that has one already or for none. */
  add(place: Place | null): number {
    if (place) this.#rows.set(`${place.line} ${place.file}`, this.#places.length);
    return this.#places.push(place) - 1;
  }

  find = (place: Place | null | undefined) => (place && this.#rows.get(`${place.line} ${place.file}`)) ?? NO_ROW;
  findOrAdd = (place: Place | null) => (place && this.find(place) === NO_ROW ? this.add(place) : this.find(place));
  place = (row: number) => this.#places[row] ?? null;
}

export class Pane {
  readonly view: View;
  rows = new Rows();
  /** The line whose code is lit while nothing is pointed at. */
  #lit: Place | null | undefined;
  #next: Element | undefined;

  constructor(id: string) {
    const point = (item: Item | null) => {
      pointedAt.value = this.rows.place(item?.rows[0] ?? NO_ROW);
      byId("code-note").textContent = item?.description ?? "";
    };
    const choose = (item: Item) => {
      point(item);
      if (pointedAt.value) goTo(pointedAt.value);
    };
    this.view = new View(byId(id), { point, choose });
    this.view.element.addEventListener("blur", () => point(null));
    whenever([opened], () => this.view.explain("The code appears here once the program compiles."));
    pointedAt.watch(() => this.light());
    for (const signal of [caret, halt]) signal.watch(() => this.reveal(signal === caret ? caret.value : halt.value?.place));
  }

  get isShown() {
    return this.view.element.checkVisibility();
  }

  light() {
    this.view.light([this.rows.find(pointedAt.value ?? this.#lit)]);
  }

  /** Lights a source line's code, and scrolls to it. */
  reveal(place = this.#lit) {
    this.#lit = place;
    this.light();
    if (this.isShown) this.view.reveal(this.rows.find(place));
  }

  /** Marks the instruction that runs next. */
  markNext(item: Item | undefined) {
    this.#next?.classList.remove("next");
    this.#next = item?.element;
    this.#next?.classList.add("next");
    if (this.isShown) this.#next?.scrollIntoView({ block: "nearest", inline: "start" });
  }
}
