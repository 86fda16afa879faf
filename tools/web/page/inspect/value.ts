// A value of the paused program: marked if it has just changed, and editable in place.

import { runner } from "../engine/engine.ts";
import { refresh } from "../run/session.ts";
import { format, phase } from "../run/state.ts";
import { type Child, button, byId, fill, make, messageOf, prose, sentence } from "../ui/dom.ts";
import { moveFocus } from "../ui/menu.ts";

export const hex = (bits: number) => `0x${bits.toString(16).padStart(8, "0")}`;

const ESCAPES: Partial<Record<number, string>> = { 0: "\\0", 9: "\\t", 10: "\\n" };
const character = (byte: number) => ESCAPES[byte] ?? (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·");

/** A register as text: the character that it holds, if it holds one. */
export const registerText = (bits: number) => (format.value !== "text" ? wordText(bits) : bits >>> 8 ? hex(bits) : `'${character(bits)}'`);

/** A word in the chosen format. As text, its bytes are in the order that they have in memory. */
export function wordText(bits: number): string {
  if (format.value === "text") return [0, 8, 16, 24].map((shift) => character((bits >>> shift) & 0xff).padStart(3)).join("");
  return format.value === "hex" ? hex(bits) : String(bits | 0);
}

/** Remembers values from one stop to the next, to tell which have changed. */
export class History<Value> {
  #stop: object | null = null;
  #before = new Map<string, Value>();
  #now = new Map<string, Value>();

  /** Gives the value at the stop before, if it was another. */
  changed(stop: object, name: string, value: Value): Value | undefined {
    if (stop !== this.#stop) [this.#stop, this.#before, this.#now] = [stop, this.#now, new Map<string, Value>()];
    this.#now.set(name, value);
    return this.#before.get(name) === value ? undefined : this.#before.get(name);
  }

  forget() {
    this.#now.clear();
  }
}

export function complain(error: unknown) {
  fill(byId("inspector-note"), ...prose(sentence(messageOf(error))));
}

function edit(shown: HTMLElement, { target, name = target, text, bits }: Shown) {
  if (phase.value !== "paused") return complain("The program has ended. Step back first, and then change a value.");
  const input = make("input", { className: "value", value: bits !== undefined && format.value === "text" ? hex(bits) : text, ariaLabel: `New value of ${name}`, spellcheck: false });
  const leave = () => {
    input.onblur = null;
    input.replaceWith(shown);
  };
  input.onblur = leave;
  input.onkeydown = async (event) => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    try {
      if (event.key === "Enter") await runner.ask("assign", { target, value: input.value });
    } catch (error) {
      return complain(error);
    }
    leave();
    shown.focus();
    complain("");
    if (event.key === "Enter") await refresh();
  };
  shown.replaceWith(input);
  input.select();
}

interface Shown {
  /** The expression to assign to, and its name for people. */
  target: string;
  name?: string;
  text: string;
  /** Only a word has them. */
  bits?: number;
  was: string | undefined;
}

export function value(shown: Shown): HTMLElement {
  const { target, name = target, text, bits, was } = shown;
  const element = button(text, () => edit(element, shown), was === undefined ? "value" : "value changed");
  const change = was === undefined ? "" : `, changed from ${was}`;
  const forms = bits === undefined ? "" : ` = ${bits | 0} = ${hex(bits)}`;
  Object.assign(element, { ariaLabel: `${name}: ${text}${change}`, title: `${name}${forms}${change}`, tabIndex: -1 });
  element.dataset.target = target;
  return element;
}

/** Redraws a panel's values, and keeps the keyboard's place. Tab reaches one, and the arrow keys the rest. */
export function showValues(panel: HTMLElement, ...children: Child[]) {
  const focused = document.activeElement instanceof HTMLElement && panel.contains(document.activeElement) ? document.activeElement.dataset.target : null;
  fill(panel, ...children);
  const values = [...panel.querySelectorAll<HTMLElement>("button.value")];
  const same = values.find(({ dataset }) => dataset.target === focused);
  Object.assign(same ?? values[0] ?? {}, { tabIndex: 0 });
  same?.focus();
  panel.onkeydown = (event) => void moveFocus(event, values);
}
