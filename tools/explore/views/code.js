// Shows lines of code in a column.

import { NO_ROW } from "./data.js";
import { greatest, html } from "./dom.js";

/** @import { Line } from "./data.js" */
/** @import { Item, View } from "./view.js" */

/** Each names its groups after the classes that colour them. */
export const SYNTAX = {
  source:
    /(?<comment>\/\/.*|\/\*.*?(?:\*\/|$))|(?<literal>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b\d[\w.]*)|(?<keyword>^\s*#\s*\w+|\b(?:begin|bool|break|case|char|const|continue|default|do|double|else|end|enum|float|for|function|goto|if|int|long|repeat|return|short|static|struct|switch|then|typedef|union|unsigned|until|var|void|while)\b)/g,
  hir: /(?<label>^\S.*)|(?<keyword>^ +\w+)|(?<name>[@%&$!^][\w.]+)|(?<literal>(?<=[ ,])-?\d[\w.]*)/g,
  ssa: /(?<label>^function .*|\bb\d+\b)|(?<literal>"(?:\\.|[^"\\])*"|(?<![\w.])-?\d[\w.]*)|(?<name>\b(?:v|var|slot)\d+[\w.]*)|(?<keyword>(?<=^ +|= )[a-z][\w.]*|\b(?:then|else)\b)/g,
  mips: /(?<comment>#.*)|(?<literal>"(?:\\.|[^"\\])*"|(?<![\w.$])-?\d\w*)|(?<label>^\S+:)|(?<keyword>^\s+[\w.]+)|(?<name>\$\w+)/g,
};

const CHUNK_LINES = 32;

/** Longer lines are cut, and so cannot slow the page down. */
const MAX_COLUMNS = 400;

/** @typedef {{text: string, heat?: number}} Gutter Heat is from 0 to 1. */

/** @type {WeakMap<Element, IntersectionObserver>} */
const observers = new WeakMap();

/**
 * @param {View} view
 * @param {Line[]} lines
 * @param {RegExp} syntax
 * @param {(index: number) => Gutter} gutterOf
 * @param {(row: number) => boolean} tinted Whether a row is given its colour.
 * @returns {Item[]} One for each line.
 */
export function showCode(view, lines, syntax, gutterOf, tinted = (row) => row !== NO_ROW) {
  const gutters = lines.map((_, index) => gutterOf(index));
  /** @type {Item[]} */
  const items = lines.map(([text, row], index) => {
    const element = html("div", "line", text.length > MAX_COLUMNS ? `${text.slice(0, MAX_COLUMNS)}…` : text);
    element.dataset.gutter = gutters[index].text;
    if (gutters[index].heat) element.style.setProperty("--heat", `${gutters[index].heat * 100}%`);
    if (tinted(row)) {
      element.classList.add("tinted");
      // The golden angle keeps neighbours apart.
      element.style.setProperty("--hue", String(Math.round(row * 137.5) % 360));
    }
    return { element, rows: [row] };
  });

  const gutter = greatest(gutters.map(({ text }) => text.length));
  const columns = greatest(lines.map(([text]) => Math.min(MAX_COLUMNS, text.replaceAll("\t", "    ").length)));
  const content = html("div", "");
  content.style.setProperty("--gutter", `${gutter}ch`);
  const observer = colourWhenSeen(view.element, syntax);
  for (let first = 0; first < items.length; first += CHUNK_LINES) {
    const chunk = html("div", "chunk", ...items.slice(first, first + CHUNK_LINES).map((item) => item.element));
    chunk.style.width = `${gutter + columns + 5}ch`;
    chunk.style.height = `calc(${chunk.childElementCount} * var(--line))`;
    content.append(chunk);
    if (first === 0) colourChunk(chunk, syntax);
    else observer.observe(chunk);
  }
  view.show(content, items);
  return items;
}

/**
 * @param {Element} root
 * @param {RegExp} syntax
 */
function colourWhenSeen(root, syntax) {
  observers.get(root)?.disconnect();
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        observer.unobserve(target);
        colourChunk(target, syntax);
      }
    },
    { root, rootMargin: "100%" },
  );
  observers.set(root, observer);
  return observer;
}

/**
 * @param {Element} chunk
 * @param {RegExp} syntax
 */
function colourChunk(chunk, syntax) {
  for (const line of chunk.children) {
    const text = line.textContent ?? "";
    const parts = [];
    let done = 0;
    for (const match of text.matchAll(syntax)) {
      const [className] = Object.entries(match.groups ?? {}).find(([, found]) => found) ?? [""];
      parts.push(text.slice(done, match.index), html("span", className, match[0]));
      done = match.index + match[0].length;
    }
    line.replaceChildren(...parts, text.slice(done));
  }
}
