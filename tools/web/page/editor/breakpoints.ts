// Breakpoints in the margin. Each stays with its line as the text around it changes.

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type BlockInfo, EditorView, GutterMarker, gutter, keymap, lineNumbers } from "@codemirror/view";

const DOT = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const setLines = StateEffect.define<number[]>();

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(dots, { changes, effects, newDoc }) {
    const starts: number[] = [];
    // Text that is typed at the very start of a line pushes its dot along.
    for (const dot = dots.iter(); dot.value; dot.next()) starts.push(newDoc.lineAt(changes.mapPos(dot.from, 1)).from);
    const lines = effects.find((effect) => effect.is(setLines))?.value;
    const wanted = lines?.map((line) => newDoc.line(line).from) ?? starts;
    return RangeSet.of([...new Set(wanted)].map((start) => DOT.range(start)), true);
  },
});

export function breakpointLines(state: EditorState): number[] {
  const lines = [];
  for (const dot = state.field(field).iter(); dot.value; dot.next()) lines.push(state.doc.lineAt(dot.from).number);
  return lines;
}

function toggle(view: EditorView, position: number) {
  const [lines, line] = [new Set(breakpointLines(view.state)), view.state.doc.lineAt(position).number];
  const wasSet = lines.delete(line);
  if (!wasSet) lines.add(line);
  const announcement = `Breakpoint ${wasSet ? "removed from" : "set on"} line ${line}.`;
  view.dispatch({ effects: [setLines.of([...lines]), EditorView.announce.of(announcement)] });
  return true;
}

const domEventHandlers = { mousedown: (view: EditorView, line: BlockInfo) => toggle(view, line.from) };

export const margin: Extension = [
  field,
  gutter({ class: "breakpoints", markers: (view) => view.state.field(field), renderEmptyElements: true, domEventHandlers }),
  lineNumbers({ domEventHandlers }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
];
