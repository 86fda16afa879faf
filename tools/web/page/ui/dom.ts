// Makes elements. Text only ever enters the page as text.

import { find } from "../../../explore/views/dom.js";

export { counted, figure, find } from "../../../explore/views/dom.js";

export type Child = Node | string | null | false;

export const byId = (id: string) => find(id, HTMLElement);

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]) {
  element.replaceChildren(...children.filter((child) => child !== null && child !== false));
}

export function button(label: Child, action: () => unknown, className = "") {
  return make("button", { type: "button", className, onclick: () => void action() }, label);
}

export function onClick(id: string, action: () => unknown) {
  byId(id).addEventListener("click", () => void action());
}

/** hirc's messages put code between backticks. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? make("code", {}, part) : part));
}

export const hint = (text: string) => make("p", { className: "hint" }, ...prose(text));

/** Capitalises the first word, unless it is the name of a file. */
export const sentence = (text: string) => (/^\S+\.\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1));

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
