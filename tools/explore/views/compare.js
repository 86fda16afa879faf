// Compares the optimisation levels: on their buttons, and in the dialog of the runs.

import { data, lineNumber } from "./data.js";
import { counted, figure, find, greatest, html } from "./dom.js";

/** @import { Level } from "./data.js" */

const BUSIEST_ROWS = 8;

/**
 * A button whose bar measures the instructions run, or without a run the size of the code.
 * @param {Level} level
 */
export function levelButton(level) {
  const measure = (/** @type {Level} */ { run, size }) => run?.instructions ?? size;
  const bar = html("i", "");
  bar.style.width = `${(100 * measure(level)) / greatest(data.levels.map(measure))}%`;
  const size = counted(level.size, "instruction");
  const text = level.run ? `${size}, ${figure(level.run.instructions)} run` : size;
  const button = html("button", "level", html("b", "", level.name), html("span", "", text), bar);
  button.role = "radio";
  return button;
}

/** Fills in the dialog, and offers it, if the program was run. */
export function compareRuns() {
  const runs = data.levels.flatMap(({ run }) => run ?? []);
  if (runs.length === 0) return;
  /** @type {(tag: string, cells: string[]) => HTMLElement} */
  const tableRow = (tag, cells) => html("tr", "", ...cells.map((cell) => html(tag, "", cell)));
  const heading = () => tableRow("th", ["", ...data.levels.map(({ name }) => name)]);
  find("totals", HTMLElement).append(
    heading(),
    tableRow("td", ["Instructions in the program's own functions", ...data.levels.map(({ size }) => figure(size))]),
    tableRow("td", ["Instructions run, with library and I/O", ...runs.map((run) => figure(run.instructions))]),
    tableRow("td", ["Cost, with slow instructions weighed more", ...runs.map((run) => figure(run.cost))]),
    tableRow("td", ["Speed by that cost", ...runs.map((run) => `${(runs[0].cost / run.cost).toFixed(2)}×`)]),
    tableRow("td", ["Ending", ...runs.map((run) => run.ending)]),
  );

  const work = runs[0].rowInstructions;
  const rows = [...work.keys()].filter((row) => work[row] > 0).sort((a, b) => work[b] - work[a]);
  const busiest = rows.slice(0, BUSIEST_ROWS).map((row) => {
    const text = `${lineNumber(row)}: ${data.source[row][0].trim()}`;
    return tableRow("td", [text, ...runs.map((run) => figure(run.rowInstructions[row]))]);
  });
  find("busiest", HTMLElement).append(heading(), ...busiest);

  const same = runs.every((run) => run.output === runs[0].output);
  const outputs = runs.map((run, index) => `${data.levels[index].name}:\n${run.output}`);
  find("output", HTMLElement).textContent = same ? runs[0].output || "(none)" : outputs.join("\n");
  find("show-run", HTMLElement).hidden = false;
}
