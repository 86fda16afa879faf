// MARS's Digital Lab Sim: two seven-segment digits and a keypad.

import { svg } from "../../../explore/views/dom.js";
import type { Action } from "../engine/protocol.ts";
import { button, byId, fill } from "../ui/dom.ts";

/** By bit: clockwise from the top, then the middle, then the point. */
const SEGMENTS = ["M14 6h26", "M46 12v26", "M46 50v26", "M14 82h26", "M8 50v26", "M8 12v26", "M14 44h26", "M57 82h0"];
const HEX_SHAPES = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71];
const POINT = 0x80;

function spoken(lit: number): string {
  const digit = HEX_SHAPES.indexOf(lit & ~POINT);
  return lit === 0 ? "blank" : digit < 0 ? `segments ${lit.toString(2)}` : digit.toString(16);
}

export function showDigits(digits: number[]) {
  const [element, label] = [byId("digits"), `Digits: ${digits.map(spoken).join(", ")}`];
  if (element.dataset.lit === digits.join()) return;
  [element.dataset.lit, element.ariaLabel] = [digits.join(), label];
  const segment = (lit: number) => (d: string, bit: number) => svg("path", { d, class: (lit >> bit) & 1 ? "on" : "" });
  fill(element, ...digits.map((lit) => svg("svg", { viewBox: "0 0 64 88" }, ...SEGMENTS.map(segment(lit)))));
}

export function drawKeypad(act: (action: Action) => void) {
  fill(byId("keypad"), ...HEX_SHAPES.map((_, number) => button(number.toString(16), () => act({ button: number }))));
}
