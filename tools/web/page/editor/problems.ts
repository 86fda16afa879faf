// hirc's errors and warnings: underlined in the editor, and listed beneath it.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { compiled } from "../code/compiled.ts";
import type { Place, Problem } from "../engine/protocol.ts";
import { type Child, button, byId, fill, make, prose, sentence } from "../ui/dom.ts";
import { activeFile, opened, program } from "../work/workspace.ts";
import { goTo, shown, view } from "./editor.ts";

/** A line that is still being typed is bound to be wrong, so new problems wait this many milliseconds. */
const CALM = 600;
const MAX_LISTED = 50;

let [current, timer, typedAt] = [[] as Problem[], 0, 0];

/** The file is named only if there is more than one. */
export function placeName({ file, line }: Place): string {
  const { files } = program.value;
  return files.length === 1 && files[0]?.name === file ? `line ${line}` : `${file}, line ${line}`;
}

const wording = ({ message, help }: Problem): Child[] => [
  ...prose(sentence(message)),
  help && (/[.?]$/.test(message) ? " " : ". "),
  help && make("small", {}, ...prose(sentence(help))),
];

function underline() {
  const { doc } = view.state;
  const diagnostics = current.flatMap((problem): Diagnostic[] => {
    const { place, isError, message } = problem;
    if (place?.file !== activeFile.value) return [];
    const start = doc.line(Math.min(place.line, doc.lines)).from;
    const [from = 0, to = 0] = [problem.from, problem.to].map((offset) => Math.min(doc.length, start + offset));
    return [{ from, to, message, severity: isError ? "error" : "warning", renderMessage: () => make("span", {}, ...wording(problem)) }];
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}

export function showProblems(problems: Problem[]) {
  clearTimeout(timer);
  const isSame = JSON.stringify(problems) === JSON.stringify(current);
  current = problems;
  underline();
  // A screen reader would read the list out again.
  if (isSame) return;
  const rows = problems.slice(0, MAX_LISTED).map((problem) => {
    const { place, isError, from } = problem;
    const kind = make("b", {}, `${isError ? "Error" : "Warning"}${place ? ` in ${placeName(place)}` : ""}`);
    return button(make("span", {}, kind, " ", ...wording(problem)), () => place && goTo(place, from), isError ? "error" : "warning");
  });
  fill(byId("problems"), ...rows);
}

export function enableProblems() {
  program.watch(() => {
    typedAt = performance.now();
    clearTimeout(timer);
  });
  opened.watch(() => {
    typedAt = 0;
    showProblems([]);
  });
  compiled.watch(() => {
    const problems = compiled.value?.problems ?? [];
    clearTimeout(timer);
    const wait = problems.length === 0 ? 0 : typedAt + CALM - performance.now();
    timer = window.setTimeout(() => showProblems(problems), wait);
  });
  shown.watch(underline);
}
