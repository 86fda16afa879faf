// What the columns and the drawings share: items that stand for source rows, which can be pointed
// at, chosen by mouse or keyboard, lit, and scrolled to.

import { NO_ROW } from "./data.js";
import { grouped, html } from "./dom.js";

/**
 * @typedef {object} Item
 * @property {Element} element
 * @property {Element} [anchor] The part of it to scroll to.
 * @property {number[]} rows The first is the one that choosing it chooses.
 * @property {boolean} [unlit] It leads to its rows, but they do not lead to it.
 * @property {string} [description] For the status line, in place of the row's.
 */

/**
 * @typedef {object} Listener
 * @property {(item: Item | null) => void} point
 * @property {(item: Item, from: View) => void} choose
 */

/** The margin, in pixels, that scrolling keeps around an item. */
const MARGIN = 28;

export class View {
  /** @type {Item[]} */ #items = [];
  /** @type {Item[]} */ #stops = [];
  /** @type {Map<Element, Item>} */ #byElement = new Map();
  /** @type {Map<number, {item: Item}[]>} */ #byRow = new Map();
  /** @type {Item[]} */ #lit = [];
  /** @type {Item | null} */ #cursor = null;

  /**
   * @param {HTMLElement} element
   * @param {Listener} listener
   */
  constructor(element, listener) {
    this.element = element;
    this.listener = listener;
    element.tabIndex = 0;
    element.role = "group";
    element.addEventListener("mouseover", (event) => listener.point(this.#itemAt(event)));
    element.addEventListener("mouseleave", () => listener.point(null));
    element.addEventListener("click", (event) => this.#choose(this.#itemAt(event)));
    element.addEventListener("keydown", (event) => this.#press(event));
  }

  /**
   * @param {Node} content
   * @param {Item[]} items
   * @param {Item[]} stops The items that the arrow keys step through.
   */
  show(content, items, stops = items) {
    this.element.replaceChildren(content);
    [this.#items, this.#stops, this.#lit, this.#cursor] = [items, stops, [], null];
    this.#byElement = new Map(items.map((item) => [item.element, item]));
    const lit = items.filter(({ unlit }) => !unlit);
    this.#byRow = grouped(lit.flatMap((item) => [...new Set(item.rows)].map((row) => ({ item, row }))), ({ row }) => row);
    this.#byRow.delete(NO_ROW);
  }

  /** @param {string} text Why there is nothing to show. */
  explain(text) {
    this.show(html("p", "notice", text), []);
  }

  /** @param {number} row */
  itemsOf(row) {
    return this.#byRow.get(row)?.map(({ item }) => item) ?? [];
  }

  /** @param {number[]} rows */
  light(rows) {
    for (const { element } of this.#lit) element.classList.remove("lit");
    this.#lit = [...new Set(rows)].flatMap((row) => this.itemsOf(row));
    for (const { element } of this.#lit) element.classList.add("lit");
  }

  /**
   * Scrolls to a row's first item, and leaves the cursor there.
   * @param {number} row
   */
  reveal(row) {
    const stop = this.#stops.find(({ rows }) => row !== NO_ROW && rows.includes(row));
    if (stop) this.#moveTo(stop, true);
    const [item] = this.itemsOf(row);
    if (item && item !== stop) this.#scrollTo(item, true);
  }

  /** Scrolls to the next lit item that is out of view, going round at the end. */
  revealNext() {
    const after = this.#cursor ? this.#items.indexOf(this.#cursor) : -1;
    const hidden = this.#lit.filter((item) => this.#offset(item).some((distance) => distance !== 0));
    const item = hidden.find((item) => this.#items.indexOf(item) > after) ?? hidden[0];
    if (item) this.#moveTo(item, true);
  }

  /**
   * How far an item lies outside the view, across and down. One that spans it is not outside.
   * @param {Item} item
   */
  #offset(item) {
    const [box, view] = [item.anchor ?? item.element, this.element].map((element) => element.getBoundingClientRect());
    /** @type {(from: number, to: number, start: number, size: number) => number} */
    const outside = (from, to, start, size) => {
      if (to - from > size - 2 * MARGIN) return to < start || from > start + size ? from - start : 0;
      return Math.min(0, from - start - MARGIN) + Math.max(0, to - start - size + MARGIN);
    };
    const { scrollPaddingLeft, scrollPaddingTop } = getComputedStyle(this.element);
    const [left, top] = [scrollPaddingLeft, scrollPaddingTop].map((padding) => parseFloat(padding) || 0);
    return [
      outside(box.left, box.right, view.left + left, this.element.clientWidth - left),
      outside(box.top, box.bottom, view.top + top, this.element.clientHeight - top),
    ];
  }

  /**
   * @param {Item} item
   * @param {boolean} far
   */
  #moveTo(item, far) {
    this.#cursor?.element.classList.remove("cursor");
    this.#cursor = item;
    item.element.classList.add("cursor");
    this.#scrollTo(item, far);
  }

  /**
   * @param {Item} item
   * @param {boolean} far Whether to bring it well into view, if it is not in view.
   */
  #scrollTo(item, far) {
    const [across, down] = this.#offset(item);
    const { clientWidth, clientHeight } = this.element;
    const extra = far ? 0.4 : 0;
    this.element.scrollBy(
      across + Math.sign(across) * clientWidth * extra,
      down + Math.sign(down) * clientHeight * extra,
    );
  }

  /** @param {Event} event */
  #itemAt(event) {
    for (const target of event.composedPath()) {
      const item = target instanceof Element && this.#byElement.get(target);
      if (item) return item;
    }
    return null;
  }

  /** @param {Item | null | undefined} item */
  #choose(item) {
    if (!item) return;
    this.#moveTo(item, false);
    this.listener.choose(item, this);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [at, last] = [this.#cursor ? this.#stops.indexOf(this.#cursor) : -1, this.#stops.length - 1];
    /** @type {Record<string, number>} */
    const moves = { ArrowUp: at - 1, ArrowDown: at + 1, PageUp: at - 15, PageDown: at + 15, Home: 0, End: last };
    if (!Object.hasOwn(moves, event.key)) return;
    event.preventDefault();
    this.#choose(this.#stops[Math.max(0, Math.min(last, moves[event.key]))]);
  }
}
