// Shows the SSA form after a pass, with the lines that the pass made.

import { SYNTAX, showCode } from "./code.js";
import { NO_ROW, data } from "./data.js";
import { grouped } from "./dom.js";

/** @import { Graph, Level, Line } from "./data.js" */
/** @import { View } from "./view.js" */

/** @type {(level: Level, pass: number) => Graph[]} */
export const graphsAfter = (level, pass) => level.passes[pass].graphs.map((index) => data.graphs[index]);

/** @param {Graph} graph @returns {Line[]} */
export const linesOf = ({ name, row, blocks }) => [[`function ${name}`, row], ...blocks.flatMap((block) => block.lines)];

/**
 * Fills a menu with a level's passes, and chooses the last.
 * @param {HTMLSelectElement} menu
 * @param {Level} level
 */
export function listPasses(menu, level) {
  const last = level.passes.length - 1;
  const title = (/** @type {string} */ name, /** @type {number} */ pass) => {
    if (pass === 0) return last > 0 ? "before any pass" : "not optimised";
    return pass === last ? `after ${name}` : `${pass}/${last - 1}: after ${name}`;
  };
  menu.replaceChildren(...level.passes.map(({ name }, pass) => new Option(title(name, pass))));
  menu.selectedIndex = last;
}

/**
 * Tells whether each line of a pass is new. Passes number values afresh, so numbers are ignored.
 * @param {Line[]} lines
 * @param {Line[]} before
 */
function newLines(lines, before) {
  const key = (/** @type {Line} */ [text, row]) => `${row} ${text.replace(/\b([vb])\d+/g, "$1")}`;
  const unmatched = grouped(before, key);
  return lines.map((line) => !unmatched.get(key(line))?.pop());
}

/**
 * @param {View} view
 * @param {Level} level
 * @param {number} pass
 */
export function showSsa(view, level, pass) {
  /** @type {(pass: number) => Line[]} */
  const linesAfter = (pass) => graphsAfter(level, pass).flatMap((graph) => [...linesOf(graph), /** @type {Line} */ (["", NO_ROW])]);
  const lines = linesAfter(pass);
  const isNew = pass > 0 && pass < level.passes.length - 1 ? newLines(lines, linesAfter(pass - 1)) : [];
  showCode(view, lines, SYNTAX.ssa, (index) => ({ text: isNew[index] ? "+" : " ", heat: Number(isNew[index]) }));
}
