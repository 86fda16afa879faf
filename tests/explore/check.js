// Works the page of tests/explore/sample.c as a reader would, and leaves a report in its title.

/** @type {string[]} */
const failures = [];
let checks = 0;

/** @type {(what: string, holds: unknown) => void} */
const check = (what, holds) => void (holds ? checks++ : failures.push(what));
const all = (/** @type {string} */ selector) => [...document.querySelectorAll(selector)];
const texts = (/** @type {string} */ selector) => all(selector).map((element) => element.textContent ?? "");
const text = (/** @type {string} */ selector) => texts(selector).join("\n");

/** @type {(selector: string, part?: string) => HTMLElement} */
function one(selector, part = "") {
  const element = all(selector).find((element) => element.textContent?.includes(part));
  if (!element) throw new Error(`no ${selector} with "${part}"`);
  return /** @type {HTMLElement} */ (element);
}

/** @type {(element: Element, type: string) => void} */
const mouse = (element, type) => void element.dispatchEvent(new MouseEvent(type, { bubbles: true }));

/** @type {(selector: string, key: string) => void} */
const press = (selector, key) => void one(selector).dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));

const chosenFunction = () => /** @type {HTMLSelectElement} */ (one("#function")).value;

/** @param {string} selector The lit line of a pane. */
function inView(selector) {
  const [line, pane] = [one(`${selector} .lit`), one(selector)].map((element) => element.getBoundingClientRect());
  return line.top >= pane.top && line.bottom <= pane.bottom;
}

function pointing() {
  mouse(one("#source .line", "total * n"), "mouseover");
  check("pointing lights one source line", texts("#source .lit").length === 1);
  check("pointing lights HIR", /mult/.test(text("#hir .lit")));
  check("pointing lights SSA", /mul/.test(text("#ssa .lit")));
  check("pointing lights MIPS", /mul/.test(text("#mips .lit")));
  check("pointing lights a block and the chart", all("#graph .lit").length && all("#intervals .lit").length);
  check("the status line counts", text("#status").includes("It ran 5 times"));
  check("the gutter counts", one("#source .lit").dataset.gutter?.endsWith(" 5×"));
  mouse(one("#source"), "mouseleave");
  check("leaving puts the lights out", all(".lit").length === 0);
  mouse(one("#mips .line", "mul"), "mouseover");
  check("MIPS leads back to the source", text("#source .lit").includes("total * n"));
}

function keyboard() {
  check("every panel takes the focus", all(".pane, .drawing").every((view) => view.getAttribute("tabindex") === "0"));
  press("#source", "End");
  press("#source", "ArrowUp");
  check("the arrow keys choose a line", text("#source .lit").includes("return 0"));
  check("choosing scrolls the other columns", ["#hir", "#ssa", "#mips"].every(inView));
  check("choosing draws the line's function", chosenFunction() === "main");
  const [mips, ssa] = [text("#mips"), text("#ssa")];
  press("#source", "[");
  press("#source", "[");
  check("[ shows an earlier pass", text("#ssa") !== ssa && text("#mips") === mips);
  press("#source", "0");
  check("0 shows -O0", text("#mips") !== mips && one('[aria-checked="true"]').textContent?.startsWith("-O0"));
  check("the choice outlasts the level", inView("#mips"));
  press("#source", "1");
}

function drawings() {
  mouse(one("#source .line", "total * n"), "click");
  check("a loop has an edge that goes back", all("#graph .edge.back").length === 1);
  check("a branch has two labelled edges", all("#graph .edge.yes").length && all("#graph .edge.no").length);
  const boxes = all("#graph .block rect").map((rect) => rect.getBoundingClientRect());
  /** @type {(a: DOMRect, b: DOMRect) => boolean} */
  const apart = (a, b) => a === b || a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
  check("no two blocks overlap", boxes.length > 2 && boxes.every((a) => boxes.every((b) => apart(a, b))));
  check("a variable has a register", /\$\w+/.test(one("#intervals .track.named", "total").textContent ?? ""));
  mouse(one("#source .line", "int crowded"), "click");
  check("too many values are split and spilled", all(".piece.spilled").length && all(".piece.split").length);
  check("values outlast calls in saved registers", all(".piece.saved").length && all(".step.call").length);
  one("#by-register").click();
  check("the chart regroups by register", texts("#intervals .track > b").includes("$s0"));
}

function runsAndThemes() {
  one("#show-run").click();
  check("the runs are compared", one("#run").hasAttribute("open") && all("#totals tr").every((row) => row.children.length === 4));
  check("the output is shown", text("#output").startsWith("120 "));
  const background = () => getComputedStyle(document.body).backgroundColor;
  const before = background();
  one("#theme").click();
  check("the theme changes", background() !== before);
}

function textStaysText() {
  // This script is put in the page too.
  const markup = "\u003c/script>\u003c!-- <b id=leak> &amp; /*SLOT*/";
  check("markup is shown as written", text("#source").includes(markup) && text("#output").includes(markup));
  check("markup makes no element", all("#leak").length === 0);
  check("nothing is fetched", performance.getEntriesByType("resource").length === 0 && all("[src], [href]").length === 0);
}

for (const part of [pointing, keyboard, drawings, runsAndThemes, textStaysText]) {
  try {
    part();
  } catch (error) {
    failures.push(`${part.name}: ${error}`);
  }
}
document.title = failures.length > 0 ? `failed: ${failures.join("; ")}` : `passed ${checks} checks`;
