// How the editor behaves for one file.

import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap, completeAnyWord, selectedCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, countColumn } from "@codemirror/state";
import { type Command, EditorView, drawSelection, highlightActiveLineGutter, highlightSpecialChars, keymap } from "@codemirror/view";
import { languageOf } from "../engine/reference.ts";
import { margin } from "./breakpoints.ts";
import { completeAssembly } from "./help.ts";
import { hoverHelp } from "./hover.ts";
import { colouring, languageFor } from "./languages.ts";
import { marks } from "./marks.ts";

/** Tab takes a completion that the arrow keys chose. Otherwise it goes to the next tab stop, as assembly is set in columns. */
const tab: Command = (view) => {
  const { state } = view;
  const { empty, head } = state.selection.main;
  const before = state.sliceDoc(state.doc.lineAt(head).from, head);
  if (selectedCompletion(state)) return acceptCompletion(view);
  if (!empty) return indentMore(view);
  view.dispatch(state.replaceSelection(" ".repeat(state.tabSize - (countColumn(before, state.tabSize) % state.tabSize))), { scrollIntoView: true, userEvent: "input" });
  return true;
};

export function setupFor(file: string): Extension {
  const isAssembly = languageOf(file) === "asm";
  const width = isAssembly ? 8 : 4;
  return [
    margin,
    marks,
    history(),
    drawSelection(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    bracketMatching(),
    indentOnInput(),
    isAssembly ? [] : closeBrackets(),
    EditorState.tabSize.of(width),
    indentUnit.of(" ".repeat(width)),
    languageFor(file),
    colouring,
    hoverHelp(isAssembly),
    // With nothing chosen at first, Enter stays a new line until the arrow keys pick an offer.
    autocompletion({ override: [isAssembly ? completeAssembly : completeAnyWord], activateOnTyping: isAssembly, selectOnOpen: false, icons: false, maxRenderedOptions: 10 }),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, { key: "Tab", run: tab, shift: indentLess }]),
    EditorView.contentAttributes.of({ "aria-label": `Editor: ${file}`, "aria-describedby": "editor-keys", tabindex: "0" }),
  ];
}
