// Holds what the reader has chosen, and keeps the panels in step with it.

import { SYNTAX, showCode } from "./code.js";
import { compareRuns, levelButton } from "./compare.js";
import { NO_ROW, data, lineNumber, setData } from "./data.js";
import { counted, figure, find, greatest, html } from "./dom.js";
import { showGraph } from "./graph.js";
import { showIntervals } from "./intervals.js";
import { graphsAfter, linesOf, listPasses, showSsa } from "./passes.js";
import { View } from "./view.js";

/** @import { Line } from "./data.js" */
/** @import { Item, Listener } from "./view.js" */

setData(JSON.parse(find("data", HTMLElement).textContent ?? ""));

const passMenu = find("pass", HTMLSelectElement);
const functionMenu = find("function", HTMLSelectElement);
const fullBlocks = find("full-blocks", HTMLInputElement);
const byRegister = find("by-register", HTMLInputElement);
const levelButtons = data.levels.map(levelButton);

let level = data.levels[data.level];

/** @type {Item | null} What stays lit when nothing is pointed at. */
let chosen = null;

/** @type {Listener} */
const listener = { point: (item) => light(item ?? chosen), choose };
const views = ["source", "hir", "ssa", "mips", "graph", "intervals"].map(
  (id) => new View(find(id, HTMLElement), listener),
);
const [sourceView, hirView, ssaView, mipsView, graphView, intervalsView] = views;

/** @param {Item | null} item */
function light(item) {
  for (const view of views) view.light(item?.rows ?? []);
  find("status", HTMLElement).textContent = item?.description ?? describe(item?.rows[0]);
}

/** @param {number | undefined} row */
function describe(row) {
  if (row === undefined) return "Point at a line to light its counterparts. Click it, or use the arrow keys, to bring them into view.";
  if (row === NO_ROW || lineNumber(row) === 0) return "No source line stands for this.";
  const [hir, ssa, mips] = [hirView, ssaView, mipsView].map((view) => view.itemsOf(row).length);
  if (hir + ssa + mips === 0) return `Line ${lineNumber(row)} makes no code.`;
  const made = `Line ${lineNumber(row)} became ${counted(hir, "line")} of HIR, ${ssa} of SSA and ${mips} of MIPS.`;
  const times = data.levels[0].run?.rowTimes[row];
  if (times === undefined || (times === 0 && mips === 0)) return made;
  const work = data.levels.map(({ name, run }) => `${figure(run?.rowInstructions[row] ?? 0)} at ${name}`);
  return `${made} It ran ${times === 1 ? "once" : `${figure(times)} times`}. Instructions run for it: ${work.join(", ")}.`;
}

/**
 * @param {Item} item
 * @param {View} from
 */
function choose(item, from) {
  chosen = item;
  if (from !== graphView && from !== intervalsView) followRow(item.rows[0]);
  refresh(views.filter((view) => view !== from));
}

/**
 * Draws a function that has code for a row, if the one that is drawn has none.
 * @param {number} row
 */
function followRow(row) {
  const holders = graphsAfter(level, passMenu.selectedIndex).filter((graph) => linesOf(graph).some((line) => line[1] === row));
  if (row === NO_ROW || holders.length === 0 || holders.some(({ name }) => name === functionMenu.value)) return;
  functionMenu.value = holders[0].name;
  drawFunction();
}

/**
 * Lights the choice again, and scrolls to it.
 * @param {View[]} moved
 */
function refresh(moved) {
  light(chosen);
  for (const view of moved) view.reveal(chosen?.rows[0] ?? NO_ROW);
}

/**
 * A gutter that says how often each line ran, over a bar on a logarithmic scale.
 * @param {number[]} times
 */
function timesGutter(times) {
  const most = Math.log1p(greatest(times));
  const short = new Intl.NumberFormat("en", { notation: "compact" });
  return (/** @type {number} */ index) => {
    const count = times[index] ?? 0;
    return { text: count ? `${count < 10000 ? count : short.format(count)}×` : "", heat: Math.log1p(count) / most };
  };
}

function showSource() {
  const times = timesGutter(data.levels[0].run?.rowTimes ?? []);
  const digits = String(greatest(data.source.map(([, number]) => number))).length;
  const width = greatest(data.source.map((_, row) => times(row).text.length));
  const gutter = (/** @type {number} */ row) => {
    const { text, heat } = times(row);
    const count = width > 0 ? text.padStart(width + 2) : "";
    return { text: String(lineNumber(row) || "").padStart(digits) + count, heat: (heat * (width + 1)) / (digits + width + 3) };
  };
  /** @type {Line[]} */
  const lines = data.source.map(([text], row) => [text, row]);
  showCode(sourceView, lines, SYNTAX.source, gutter, (row) => hirView.itemsOf(row).length > 0);
  if (!level.run) return;
  for (const id of ["source-hint", "mips-hint"]) find(id, HTMLElement).textContent = "with how often each line ran";
}

function showPass() {
  const pass = passMenu.selectedIndex;
  showSsa(ssaView, level, pass);
  find("earlier", HTMLButtonElement).disabled = pass === 0;
  find("later", HTMLButtonElement).disabled = pass === level.passes.length - 1;

  const [shown, names] = [functionMenu.value, graphsAfter(level, pass).map(({ name }) => name)];
  functionMenu.replaceChildren(...names.map((name) => new Option(name)));
  functionMenu.value = names.includes(shown) ? shown : names[0];
  followRow(chosen?.rows[0] ?? NO_ROW);
  drawFunction();
}

function drawFunction() {
  const name = functionMenu.value;
  const graph = graphsAfter(level, passMenu.selectedIndex).find((graph) => graph.name === name);
  if (graph) showGraph(graphView, graph, fullBlocks.checked);
  else graphView.explain("There is no function to draw.");
  const allocation = level.allocations.find((allocation) => allocation.name === name);
  if (allocation) showIntervals(intervalsView, allocation, byRegister.checked);
  else intervalsView.explain(`At ${level.name}, this function is inlined or unused, so it gets no registers of its own.`);
}

/** @param {number} index */
function showLevel(index) {
  level = data.levels[index];
  levelButtons.forEach((button, other) => (button.ariaChecked = String(other === index)));
  listPasses(passMenu, level);
  showCode(mipsView, level.mips, SYNTAX.mips, timesGutter(level.run?.mipsTimes ?? []));
  showPass();
  refresh(views);
}

/** @param {number} steps */
function stepPass(steps) {
  passMenu.selectedIndex = Math.max(0, Math.min(passMenu.length - 1, passMenu.selectedIndex + steps));
  showPass();
  refresh([ssaView, graphView]);
}

function redraw() {
  drawFunction();
  refresh([graphView, intervalsView]);
}

function chooseFunction() {
  const row = graphsAfter(level, passMenu.selectedIndex)[functionMenu.selectedIndex].row;
  chosen = sourceView.itemsOf(row)[0] ?? null;
  drawFunction();
  refresh(views);
}

/** @param {Element | null} panel The one that fills the page, if any. */
function enlarge(panel) {
  for (const section of document.querySelectorAll("section")) {
    section.classList.toggle("enlarged", section === panel);
    section.querySelector(".enlarge")?.setAttribute("aria-pressed", String(section === panel));
  }
  drawFunction();
  refresh(views);
}

/** @param {KeyboardEvent} event */
function press({ key, ctrlKey, altKey, metaKey, target }) {
  if (ctrlKey || altKey || metaKey || document.querySelector("dialog[open]")) return;
  if (key === "Escape") {
    chosen = null;
    enlarge(null);
  } else if (key === "[" || key === "]") {
    stepPass(key === "[" ? -1 : 1);
  } else if (key === "Enter" && views.some((view) => view.element === target)) {
    for (const view of views) if (view.element !== target) view.revealNext();
  } else if (/^[0-2]$/.test(key) && !(target instanceof HTMLSelectElement)) {
    showLevel(Number(key));
  }
}

function listen() {
  /** @type {(id: string, type: string, action: () => void) => void} */
  const on = (id, type, action) => find(id, HTMLElement).addEventListener(type, action);
  on("pass", "change", () => stepPass(0));
  on("earlier", "click", () => stepPass(-1));
  on("later", "click", () => stepPass(1));
  on("function", "change", chooseFunction);
  on("full-blocks", "change", redraw);
  on("by-register", "change", redraw);
  on("show-help", "click", () => find("help", HTMLDialogElement).showModal());
  on("show-run", "click", () => find("run", HTMLDialogElement).showModal());
  const theme = document.documentElement.dataset;
  theme.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  on("theme", "click", () => (theme.theme = theme.theme === "dark" ? "light" : "dark"));
  levelButtons.forEach((button, index) => button.addEventListener("click", () => showLevel(index)));
  for (const section of document.querySelectorAll("section")) {
    const button = html("button", "enlarge", "⤢");
    button.title = button.ariaLabel = "Enlarge or shrink";
    button.addEventListener("click", () => enlarge(section.classList.contains("enlarged") ? null : section));
    section.querySelector(".bar")?.append(button);
  }
  addEventListener("keydown", press);
  addEventListener("resize", redraw);
}

document.title = `${data.title} - hirc explore`;
Object.assign(find("title", HTMLElement), { textContent: data.title.replace(/.*[/\\]/, ""), title: data.title });
find("levels", HTMLElement).append(...levelButtons);
listen();
compareRuns();
showCode(hirView, data.hir, SYNTAX.hir, () => ({ text: "" }));
showSource();
showLevel(data.level);
