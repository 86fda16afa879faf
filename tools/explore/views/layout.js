// Lays out a graph in layers, by Sugiyama's method: give each node a layer, break long edges at
// every layer that they pass, order each layer by its neighbours' mean, and pull nodes into line.

import { greatest } from "./dom.js";

/** @typedef {{width: number, height: number}} Size */

/**
 * @typedef {object} Box A node, or the place where an edge passes a layer.
 * @property {number} x The middle.
 * @property {number} y The top.
 * @property {number} floor The bottom of its layer.
 * @property {number} width
 * @property {number} height
 * @property {Box[]} above
 * @property {Box[]} below
 */

const GAP_ACROSS = 14;
const GAP_DOWN = 30;
const PADDING = 14;
const SWEEPS = 8;

/** A graph that needs more boxes is not drawn. */
const MAX_BOXES = 10000;

/**
 * @param {Size[]} sizes In an order in which only the edges that close loops go back.
 * @param {[from: number, to: number][]} edges
 * @returns {{nodes: Box[], passes: Box[][], width: number, height: number} | null}
 *   `passes` has the boxes that each edge goes through, from the top down.
 */
export function layOut(sizes, edges) {
  const depths = sizes.map(() => 0);
  for (const [from, to] of [...edges].sort((a, b) => a[0] - b[0])) {
    if (to > from) depths[to] = Math.max(depths[to], depths[from] + 1);
  }
  const lengths = edges.map(([from, to]) => Math.abs(depths[to] - depths[from]));
  if (lengths.reduce((sum, length) => sum + length, sizes.length) > MAX_BOXES) return null;

  /** @type {Box[][]} */
  const layers = Array.from({ length: greatest(depths) + 1 }, () => []);
  /** @type {(depth: number, size: Size) => Box} */
  const add = (depth, size) => {
    const box = { ...size, x: 0, y: 0, floor: 0, above: [], below: [] };
    layers[depth].push(box);
    return box;
  };
  const nodes = sizes.map((size, index) => add(depths[index], size));
  const passes = edges.map(([from, to]) => {
    // An edge that goes back leaves at the bottom and enters at the top, so it passes both ends.
    const [top, bottom] = depths[to] > depths[from] ? [depths[from] + 1, depths[to] - 1] : [depths[to], depths[from]];
    const boxes = Array.from({ length: bottom - top + 1 }, (_, i) => add(top + i, { width: 0, height: 0 }));
    const chain = depths[to] > depths[from] ? [nodes[from], ...boxes, nodes[to]] : boxes;
    chain.slice(1).forEach((box, i) => {
      box.above.push(chain[i]);
      chain[i].below.push(box);
    });
    if (chain === boxes) {
      boxes[0].above.push(nodes[to]);
      boxes[boxes.length - 1].below.push(nodes[from]);
    }
    return boxes;
  });
  arrange(layers);
  return { nodes, passes, ...measure(layers) };
}

/** @param {Box[][]} layers */
function arrange(layers) {
  for (const layer of layers) place(layer, () => 0);
  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    const down = sweep % 2 === 0;
    for (const layer of down ? layers : [...layers].reverse()) {
      const wishes = new Map(layer.map((box) => [box, meanX(down ? box.above : box.below) ?? box.x]));
      const wish = (/** @type {Box} */ box) => wishes.get(box) ?? 0;
      if (down) layer.sort((a, b) => wish(a) - wish(b));
      place(layer, wish);
    }
  }
}

/** @param {Box[]} boxes */
function meanX(boxes) {
  return boxes.length > 0 ? boxes.reduce((sum, box) => sum + box.x, 0) / boxes.length : null;
}

/**
 * Puts boxes as near to their wishes as their order allows, by pooling those that collide.
 * @param {Box[]} layer
 * @param {(box: Box) => number} wish
 */
function place(layer, wish) {
  /** @type {{boxes: Box[], sum: number}[]} */
  const pools = [];
  let packed = 0;
  for (const box of layer) {
    const wanted = wish(box);
    box.x = packed + box.width / 2;
    packed += box.width + GAP_ACROSS;
    let pool = { boxes: [box], sum: wanted - box.x };
    for (let last; (last = pools.at(-1)) && last.sum / last.boxes.length > pool.sum / pool.boxes.length; pools.pop()) {
      pool = { boxes: last.boxes.concat(pool.boxes), sum: last.sum + pool.sum };
    }
    pools.push(pool);
  }
  for (const { boxes, sum } of pools) for (const box of boxes) box.x += sum / boxes.length;
}

/**
 * Stacks the layers, and moves the drawing to its corner.
 * @param {Box[][]} layers
 */
function measure(layers) {
  const boxes = layers.flat();
  const shift = PADDING - boxes.reduce((left, box) => Math.min(left, box.x - box.width / 2), Infinity);
  let y = PADDING;
  for (const layer of layers) {
    const height = greatest(layer.map((box) => box.height));
    for (const box of layer) Object.assign(box, { x: box.x + shift, y, floor: y + height });
    y += height + GAP_DOWN;
  }
  return { width: greatest(boxes.map((box) => box.x + box.width / 2)) + PADDING, height: y };
}
