// The editor: one view, and a state for each file, which keeps its undo history and breakpoints.

import { EditorState } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Place } from "../engine/protocol.ts";
import { breakpoints, halt } from "../run/state.ts";
import { byId } from "../ui/dom.ts";
import { Signal, whenever } from "../ui/signal.ts";
import { activeFile, changeFile, fileNamed, opened, pointedAt, program } from "../work/workspace.ts";
import { breakpointLines } from "./breakpoints.ts";
import { type Mark, marks, setMarks } from "./marks.ts";
import { setupFor } from "./setup.ts";

export const view = new EditorView({ parent: byId("editor") });

/** The line that the caret was last moved to. */
export const caret = new Signal<Place | null>(null);
/** Counts the times that the view has been given another state. */
export const shown = new Signal(0);

/** With each state, the file's text as the editor last knew it. */
const buffers = new Map<string, { state: EditorState; text: string }>();

function follow(name: string, { state, docChanged, selectionSet }: ViewUpdate) {
  const text = docChanged ? state.doc.toString() : (buffers.get(name)?.text ?? "");
  buffers.set(name, { state, text });
  // What listens may update the editor, which it must not do in the middle of an update.
  queueMicrotask(() => {
    if (docChanged) changeFile(name, { text: buffers.get(name)?.text ?? text });
    const line = state.doc.lineAt(state.selection.main.head).number;
    if (selectionSet && (caret.value?.line !== line || caret.value.file !== name)) caret.value = { file: name, line };
    publishBreakpoints();
  });
}

function publishBreakpoints() {
  const places = [...buffers].flatMap(([file, { state }]) => breakpointLines(state).map((line) => ({ file, line })));
  if (JSON.stringify(places) !== JSON.stringify(breakpoints.value)) breakpoints.value = places;
}

/** Shows the active file, and forgets the states of files that were changed or removed from outside. */
function showFile() {
  for (const [name, { text }] of buffers) if (fileNamed(name)?.text !== text) buffers.delete(name);
  const file = fileNamed(activeFile.value);
  if (!file) return;
  const { name, text } = file;
  const extensions = () => [setupFor(name), EditorView.updateListener.of((update) => follow(name, update))];
  const state = buffers.get(name)?.state ?? EditorState.create({ doc: text, extensions: extensions() });
  buffers.set(name, { state, text });
  publishBreakpoints();
  if (state === view.state) return;
  view.setState(state);
  view.dispatch({ effects: EditorView.scrollIntoView(state.selection.main.head, { y: "center" }) });
  shown.value++;
}

/** Brings a line into view. With a column, the caret goes there too. */
export function goTo({ file, line }: Place, column?: number) {
  if (!fileNamed(file)) return;
  activeFile.value = file;
  const { from, to } = view.state.doc.line(Math.max(1, Math.min(line, view.state.doc.lines)));
  view.dispatch({ effects: EditorView.scrollIntoView(from, { y: "nearest", yMargin: 70 }) });
  if (column === undefined) return;
  view.dispatch({ selection: { anchor: Math.min(to, from + column) } });
  view.focus();
}

function markLines() {
  const wanted: Mark[] = [];
  const { place, failure } = halt.value ?? {};
  if (pointedAt.value?.file === activeFile.value) wanted.push({ line: pointedAt.value.line, kind: "pointed" });
  if (place?.file === activeFile.value) wanted.push(failure ? { line: place.line, kind: "failed", message: failure } : { line: place.line, kind: "next" });
  if (view.state.field(marks, false)) view.dispatch({ effects: setMarks.of(wanted) });
}

export function enableEditor() {
  whenever([program, activeFile], showFile);
  opened.watch(() => {
    buffers.clear();
    caret.value = null;
    showFile();
  });
  halt.watch(() => halt.value?.place && goTo(halt.value.place));
  whenever([halt, pointedAt, shown], markLines);
}
