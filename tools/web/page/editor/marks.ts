// Marks whole lines: the one that is pointed at, the one that runs next, and the one that failed.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { make, prose } from "../ui/dom.ts";

export interface Mark {
  line: number;
  kind: "pointed" | "next" | "failed";
  /** Shown under the line. */
  message?: string;
}

class Message extends WidgetType {
  constructor(readonly text: string) {
    super();
  }

  override eq(other: Message) {
    return other.text === this.text;
  }

  toDOM() {
    return make("div", { className: "failure" }, ...prose(this.text));
  }
}

export const setMarks = StateEffect.define<Mark[]>();

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { changes, effects, newDoc }) {
    const wanted = effects.find((effect) => effect.is(setMarks))?.value;
    if (!wanted) return decorations.map(changes);
    const present = wanted.filter(({ line }) => line >= 1 && line <= newDoc.lines);
    const ranges = present.flatMap(({ line, kind, message }) => {
      const { from, to } = newDoc.line(line);
      const below = message ? [Decoration.widget({ widget: new Message(message), block: true, side: 1 }).range(to)] : [];
      return [Decoration.line({ class: kind }).range(from), ...below];
    });
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});
