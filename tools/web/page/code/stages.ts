// The compiler's stages, drawn by the views of `hirc explore`.

import { SYNTAX, showCode } from "../../../explore/views/code.js";
import { type Data, type Level, setData } from "../../../explore/views/data.js";
import { showGraph } from "../../../explore/views/graph.js";
import { showIntervals } from "../../../explore/views/intervals.js";
import { graphsAfter, linesOf, listPasses, showSsa } from "../../../explore/views/passes.js";
import { caret } from "../editor/editor.ts";
import { compiler } from "../engine/engine.ts";
import { choice } from "../ui/choice.ts";
import { byId, find, messageOf } from "../ui/dom.ts";
import { Signal, coalesced } from "../ui/signal.ts";
import { opened, program, source } from "../work/workspace.ts";
import { compiled, hasErrors } from "./compiled.ts";
import { Pane, Rows } from "./pane.ts";
import { sideTab } from "./side.ts";

const ABOUT = {
  hir: "Three-address code: one operation a line. @ is a variable, % a parameter and & a temporary.",
  ssa: "Each value is defined once. Choose a pass to see what it changed, marked +.",
  graph: "Blocks of straight-line code, and the jumps between them. A dashed arrow makes a loop.",
  intervals: "Time runs to the right. A bar shows how long a value is needed, and which register holds it.",
};

const stage = new Signal<keyof typeof ABOUT>("hir");
const [passMenu, functionMenu] = [find("pass", HTMLSelectElement), find("function", HTMLSelectElement)];
let data: Data | null = null;

function rowsOf({ source, files }: Data): Rows {
  const rows = new Rows();
  source.forEach(([, line], row) => {
    const [file] = files.findLast(([, first]) => first <= row) ?? [];
    rows.add(file && line > 0 ? { file, line } : null);
  });
  return rows;
}

function drawFunction({ view }: Pane, level: Level) {
  const graph = graphsAfter(level, passMenu.selectedIndex).find(({ name }) => name === functionMenu.value);
  const allocation = level.allocations.find(({ name }) => name === functionMenu.value);
  if (stage.value === "graph" && graph) showGraph(view, graph, true);
  else if (stage.value === "intervals" && allocation) showIntervals(view, allocation, false);
  else view.explain(`At ${level.name}, this function is inlined or unused.`);
}

function draw(pane: Pane) {
  const [level, isDrawing] = [data?.levels[0], stage.value === "graph" || stage.value === "intervals"];
  passMenu.hidden = stage.value === "hir" || stage.value === "intervals" || passMenu.length < 2;
  functionMenu.hidden = !isDrawing;
  pane.view.element.className = `${isDrawing ? "drawing" : "pane"} ${stage.value}`;
  byId("stage-about").textContent = ABOUT[stage.value];
  if (!data || !level) return;
  if (isDrawing) drawFunction(pane, level);
  else if (stage.value === "ssa") showSsa(pane.view, level, passMenu.selectedIndex);
  else showCode(pane.view, data.hir, SYNTAX.hir, () => ({ text: "" }));
  pane.reveal();
}

/** Chooses the function that the caret is in. Gives whether that is another one. */
function followCaret(pane: Pane): boolean {
  const [level, row] = [data?.levels[0], pane.rows.find(caret.value)];
  const holders = level && row >= 0 ? graphsAfter(level, 0).filter((graph) => linesOf(graph).some((line) => line[1] === row)) : [];
  const name = holders[0]?.name ?? functionMenu.value;
  return functionMenu.value !== (functionMenu.value = name);
}

export function enableStages() {
  const pane = new Pane("stage");
  const fetch = coalesced(async () => {
    if (!pane.isShown || !compiled.value?.listing || hasErrors()) return;
    const asked = program.value;
    const stages = await compiler.ask("stages", { source: source() }).catch((error: unknown) => pane.view.explain(messageOf(error)));
    const level = stages?.levels[0];
    if (asked !== program.value || !stages || !level) return;
    data = setData(stages);
    pane.rows = rowsOf(stages);
    listPasses(passMenu, level);
    const [shown, names] = [functionMenu.value, graphsAfter(level, 0).map(({ name }) => name)];
    functionMenu.replaceChildren(...names.map((name) => new Option(name, name, false, name === shown)));
    followCaret(pane);
    draw(pane);
  });
  choice("stage-choice", stage);
  for (const signal of [compiled, sideTab]) signal.watch(fetch);
  passMenu.onchange = functionMenu.onchange = () => draw(pane);
  opened.watch(() => (data = null));
  stage.watch(() => draw(pane));
  caret.watch(() => pane.isShown && followCaret(pane) && draw(pane));
}
