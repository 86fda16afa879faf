// Explains the word under the pointer, or at the caret: its meaning and, while paused, its value.

import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, type Tooltip, activateHover, closeHoverTooltips, hasHoverTooltips, hoverTooltip, keymap } from "@codemirror/view";
import { runner } from "../engine/engine.ts";
import { format, snapshot } from "../run/state.ts";
import { make } from "../ui/dom.ts";
import { card, explainAssembly } from "./help.ts";

async function explain(state: EditorState, position: number, isAssembly: boolean): Promise<Tooltip | null> {
  const word = state.wordAt(position);
  if (!word) return null;
  const expression = state.sliceDoc(word.from, word.to);
  const entry = isAssembly ? explainAssembly(state, word.from, word.to) : undefined;
  const mayHaveValue = snapshot.value && /^[$A-Za-z_]/.test(expression) && (!entry || entry.kind === "register");
  const reading = mayHaveValue ? await runner.ask("evaluate", { expression, format: format.value }) : null;
  const value = reading?.hasValue && make("div", { className: "card" }, make("pre", {}, `${expression} = ${reading.text}`));
  if (!entry && !value) return null;
  const dom = make("div", { role: "status" }, value ?? null, entry ? card(entry) : null);
  return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
}

function open(view: EditorView) {
  activateHover(view, view.state.selection.main.head, 1);
  return true;
}

/** Help that a key opened has no pointer to leave it. The event goes on to its other handlers. */
function close(view: EditorView) {
  if (hasHoverTooltips(view.state)) view.dispatch({ effects: closeHoverTooltips });
  return false;
}

export function hoverHelp(isAssembly: boolean): Extension {
  return [
    hoverTooltip(({ state }, position) => explain(state, position, isAssembly), { hideOnChange: true }),
    keymap.of([{ key: "F1", run: open }, { key: "Escape", run: close }]),
    EditorView.domEventHandlers({ blur: (_, view) => close(view) }),
  ];
}
