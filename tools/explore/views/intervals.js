// Draws the live intervals of a function: a track for each value, or for each register.

import { NO_ROW, lineNumber } from "./data.js";
import { counted, grouped, html } from "./dom.js";

/** @import { Allocation, Interval, Piece, Step } from "./data.js" */
/** @import { Item, View } from "./view.js" */

/** The width of the tracks' names, and the least and most for one position, in pixels. */
const NAMES_WIDTH = 124;
const MIN_POSITION_WIDTH = 13.5;
const MAX_POSITION_WIDTH = 30;
const LETTER_WIDTH = 6.2;

const MAX_PIECES = 10000;

/** @typedef {Piece & {label: string, split: boolean, description: string}} Bar */
/** @typedef {{name: string, className: string, bars: Bar[], uses: number[], description: string}} Track */

/**
 * @param {View} view
 * @param {Allocation} allocation
 * @param {boolean} byRegister
 */
export function showIntervals(view, { steps, intervals }, byRegister) {
  if (intervals.length === 0) return view.explain("This function keeps no value in a register.");
  if (intervals.reduce((sum, { pieces }) => sum + pieces.length, steps.length) > MAX_PIECES) {
    return view.explain(`With ${counted(intervals.length, "value")}, this function is too large to chart.`);
  }
  const end = 2 * steps.length;
  const scale = Math.max(MIN_POSITION_WIDTH, Math.min(MAX_POSITION_WIDTH, (view.element.clientWidth - NAMES_WIDTH - 16) / end));
  /** @type {(parent: Element, className: string, from: number, to: number, label?: string) => Element} */
  const stretch = (parent, className, from, to, label = "") => {
    const fits = (to - from) * scale >= Math.min(label.length, 4) * LETTER_WIDTH + 2;
    const element = parent.appendChild(html("div", className));
    if (label && fits) element.append(html("span", "", label));
    element.style.left = `${NAMES_WIDTH + from * scale}px`;
    element.style.width = `${(to - from) * scale}px`;
    return element;
  };
  const rowsAt = (/** @type {number} */ position) => [steps[position >> 1]?.row ?? NO_ROW];

  const chart = html("div", "chart");
  view.element.style.setProperty("--names", `${NAMES_WIDTH}px`);
  chart.style.width = `${NAMES_WIDTH + end * scale}px`;
  const [lines, mnemonics] = ["source line", "instruction"].map((name) => html("div", "track anonymous", html("b", "", name)));
  chart.append(html("div", "ruler", lines, mnemonics));
  /** @type {Item[]} */
  const items = steps.map(({ text, row, starts, call }, index) => {
    const className = `step${starts ? " starts" : ""}${call ? " call" : ""}`;
    return { element: stretch(chart, className, 2 * index, 2 * index + 2), rows: [row], description: text };
  });
  steps.forEach(({ text, row }, index) => {
    const element = stretch(mnemonics, "mark", 2 * index, 2 * index + 2, text.trim().split(/\s/)[0]);
    items.push({ element, rows: [row], description: text, unlit: true });
  });
  for (const { row, from, to } of stretchesOfRows(steps)) {
    items.push({ element: stretch(lines, "mark", from, to, String(lineNumber(row))), rows: [row], unlit: true });
  }

  const stops = (byRegister ? tracksOfRegisters(intervals) : intervals.map(trackOfValue)).map((track) => {
    const element = chart.appendChild(html("div", `track ${track.className}`, html("b", "", track.name)));
    for (const { from, to, kind, split, label, description } of track.bars) {
      const piece = stretch(element, `piece ${kind}${split ? " split" : ""}`, from, to, label);
      items.push({ element: piece, rows: rowsAt(from), description, unlit: true });
    }
    for (const position of track.uses) stretch(element, "use", position, position + 1);
    const anchor = element.querySelector(".piece") ?? element;
    return { element, anchor, rows: track.uses.flatMap(rowsAt), description: track.description, unlit: true };
  });
  view.show(chart, [...items, ...stops], stops);
}

/**
 * The runs of positions that stand for one row.
 * @param {Step[]} steps
 */
function stretchesOfRows(steps) {
  const starts = [...steps.keys()].filter((index) => steps[index].row !== steps[index - 1]?.row);
  const all = starts.map((index, nth) => ({ row: steps[index].row, from: 2 * index, to: 2 * (starts[nth + 1] ?? steps.length) }));
  return all.filter(({ row }) => row !== NO_ROW);
}

/** @param {Piece} piece */
function whereabouts({ kind, place }) {
  if (kind === "constant") return "dropped, as a constant that can be made again";
  return kind === "spilled" ? "spilled to the stack" : `in ${place}`;
}

/**
 * @param {Interval} interval
 * @returns {Track}
 */
function trackOfValue({ name, variable, pieces, uses }) {
  const title = variable && !name.includes(variable) ? `${variable} (${name})` : name;
  const bars = pieces.map((piece, index) => ({
    ...piece,
    label: piece.place,
    split: index > 0 && pieces[index - 1].place !== piece.place,
    description: `${title} is ${whereabouts(piece)}.`,
  }));
  const moves = bars.filter((bar, index) => index === 0 || bar.split).map(whereabouts);
  const description = `${title} is ${moves.join(", then ")}.`;
  return { name: title, className: variable ? "named" : "anonymous", bars, uses, description };
}

/**
 * A track for each register, and then one for each value that is spilled.
 * @param {Interval[]} intervals
 * @returns {Track[]}
 */
function tracksOfRegisters(intervals) {
  const bars = intervals.flatMap((interval) => {
    const label = interval.variable ?? interval.name;
    return trackOfValue(interval).bars.map((bar) => ({ ...bar, label, owner: interval }));
  });
  const kept = bars.filter(({ kind }) => kind !== "constant");
  const places = grouped(kept, (bar) => (bar.kind === "spilled" ? bar.owner : bar.place));
  const tracks = [...places.values()].map((bars) => {
    const description = `${bars[0].place} holds ${[...new Set(bars.map(({ label }) => label))].join(", ")}.`;
    return { name: bars[0].place, className: "", bars, uses: [], description };
  });
  return tracks.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}
