// Draws a function's control-flow graph.

import { NO_ROW, lineNumber } from "./data.js";
import { counted, greatest, grouped, svg } from "./dom.js";
import { layOut } from "./layout.js";

/** @import { Block, Graph } from "./data.js" */
/** @import { Box } from "./layout.js" */
/** @import { View } from "./view.js" */

const CHARACTER_WIDTH = 6.65;
const TEXT_HEIGHT = 14;
const INSET = 7;
const ARROW = 6;

/** A drawing shrinks this far to fit, and then scrolls. */
const MIN_SCALE = 0.75;

/**
 * @param {View} view
 * @param {Graph} graph
 * @param {boolean} full Whether blocks show their instructions.
 */
export function showGraph(view, graph, full) {
  const texts = graph.blocks.map((block) => blockText(block, full));
  const sizes = texts.map((lines) => ({
    width: greatest(lines.map((line) => line.length)) * CHARACTER_WIDTH + 2 * INSET,
    height: lines.length * TEXT_HEIGHT + INSET,
  }));
  const edges = graph.blocks.flatMap((block, from) => block.edges.map(([to, label]) => ({ from, to, label })));
  const layout = layOut(sizes, edges.map(({ from, to }) => [from, to]));
  if (!layout) {
    return view.explain(`With ${counted(sizes.length, "block")}, this graph is too large to draw here. hirc --emit dot writes it for Graphviz.`);
  }

  const { nodes, passes, width, height } = layout;
  const scale = Math.max(MIN_SCALE, Math.min(1, view.element.clientWidth / width));
  const drawing = svg("svg", { viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale });
  const routes = edges.map(({ from, to, label }, index) => {
    const back = nodes[to].y <= nodes[from].y;
    const through = back ? [...passes[index]].reverse() : passes[index];
    return { from: nodes[from], to: nodes[to], through, back, label };
  });
  const exits = ports(routes, (route) => [route.from, route.through[0] ?? route.to]);
  const entries = ports(routes, (route) => [route.to, route.through.at(-1) ?? route.from]);
  routes.forEach((route, index) => drawing.append(drawEdge(route, exits[index], entries[index])));
  const items = graph.blocks.map((block, index) => {
    const element = drawing.appendChild(drawBlock(nodes[index], texts[index]));
    const description = `${texts[index][0]}: ${counted(block.lines.length - 1, "instruction")}`;
    return { element, rows: rowsOf(block), description };
  });
  view.show(drawing, items);
  view.element.scrollTo(nodes[0].x * scale - view.element.clientWidth / 2, 0);
}

/** @param {Block} block */
function rowsOf(block) {
  return block.lines.map(([, row]) => row).filter((row) => row !== NO_ROW);
}

/**
 * @param {Block} block
 * @param {boolean} full
 */
function blockText(block, full) {
  const [label, ...body] = block.lines.map(([text]) => text.trim());
  const [limit, numbers] = [full ? 56 : 28, rowsOf(block).map(lineNumber).sort((a, b) => a - b)];
  const range = numbers[0] === numbers.at(-1) ? `line ${numbers[0]}` : `lines ${numbers[0]}–${numbers.at(-1)}`;
  const brief = [label.replace(/\W.*/, "") + (numbers.length > 0 ? `, ${range}` : "")];
  // The arrows already say where a block goes, and a call that never returns says more than what follows it.
  const last = body.filter((text) => text !== "unreachable").slice(-1).filter((jump) => !jump.startsWith("jump")).map((jump) => jump.replace(/ then .*/, ""));
  const lines = full ? [label, ...body] : [...brief, ...last];
  return lines.map((line) => (line.length > limit ? `${line.slice(0, limit - 1)}…` : line));
}

/**
 * @param {Box} box
 * @param {string[]} lines
 */
function drawBlock({ x, y, width, height }, lines) {
  const left = x - width / 2;
  const group = svg("g", { class: "block" }, svg("rect", { x: left, y, width, height, rx: 5 }));
  lines.forEach((line, index) => {
    group.append(svg("text", { class: index ? "" : "label", x: left + INSET, y: y + (index + 1) * TEXT_HEIGHT }, line));
  });
  return group;
}

/** @typedef {{from: Box, to: Box, through: Box[], back: boolean, label: string}} Route */

/**
 * Spreads the routes that meet a node along its side, in the order of where they lead.
 * @param {Route[]} routes
 * @param {(route: Route) => [node: Box, towards: Box]} ends
 */
function ports(routes, ends) {
  const xs = routes.map(() => 0);
  for (const [node, meeting] of grouped(routes.entries(), ([, route]) => ends(route)[0])) {
    meeting.sort(([, a], [, b]) => ends(a)[1].x - ends(b)[1].x);
    meeting.forEach(([index], rank) => {
      xs[index] = node.x + node.width * ((rank + 1) / (meeting.length + 1) - 0.5);
    });
  }
  return xs;
}

/**
 * @param {Route} route
 * @param {number} exitX
 * @param {number} entryX
 */
function drawEdge({ from, to, through, back, label }, exitX, entryX) {
  const bend = 15;
  const [exitY, entryY] = [from.y + from.height, to.y - ARROW];
  // How the path leaves its last point: 1 is downwards.
  let [path, x, y, heading] = [`M${exitX} ${exitY}V${from.floor}`, exitX, from.floor, 1];
  /** @type {(toX: number, toY: number, arrives: number) => void} */
  const curve = (toX, toY, arrives) => {
    const reach = heading === arrives ? Math.abs(toY - y) / 2 : bend;
    path += `C${x} ${y + heading * reach} ${toX} ${toY - arrives * reach} ${toX} ${toY}`;
    [x, y, heading] = [toX, toY, arrives];
  };
  for (const box of through) {
    const [near, far] = back ? [box.floor, box.y] : [box.y, box.floor];
    curve(box.x, near, back ? -1 : 1);
    path += `V${(y = far)}`;
  }
  curve(entryX, entryY, 1);

  // The many cases of a table have more room where they arrive.
  const branch = label === "yes" || label === "no";
  const side = branch && exitX < from.x ? -1 : 1;
  const [labelX, labelY] = branch ? [exitX, exitY + 11] : [entryX + 1, to.y - 3];
  return svg(
    "g",
    { class: ["edge", back ? "back" : "", branch ? label : ""].join(" ") },
    svg("path", { d: path }),
    svg("polygon", { points: `${entryX - 3.5},${entryY} ${entryX + 3.5},${entryY} ${entryX},${to.y}` }),
    svg("text", { x: labelX + side * 4, y: labelY, "text-anchor": side < 0 ? "end" : "start" }, label),
  );
}
