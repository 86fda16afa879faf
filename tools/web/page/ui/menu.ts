// A button that opens a list of commands.

import { button, byId, fill, make } from "./dom.ts";

/** A command, or the heading of those that follow. */
export type MenuItem = { label: string; note?: string; action: () => unknown } | string;

export function menu(id: string, items: () => MenuItem[]) {
  const opener = byId(id);
  const list = make("div", { id: `${id}-list`, className: "menu", popover: "auto" });
  opener.after(list);
  opener.setAttribute("popovertarget", list.id);
  const draw = (item: MenuItem) => {
    if (typeof item === "string") return item ? make("p", {}, item) : make("hr");
    const element = button(item.label, () => {
      list.hidePopover();
      return item.action();
    });
    if (item.note) element.append(" ", make("small", {}, item.note));
    return element;
  };
  list.addEventListener("beforetoggle", ({ newState }) => {
    if (newState !== "open") return;
    fill(list, ...items().map(draw));
    const { bottom, left, right } = opener.getBoundingClientRect();
    const side = left < innerWidth / 2 ? `auto auto ${left}px` : `${innerWidth - right}px auto auto`;
    list.style.inset = `${bottom + 4}px ${side}`;
  });
  list.addEventListener("toggle", () => list.querySelector("button")?.focus());
  list.addEventListener("keydown", (event) => moveFocus(event, [...list.querySelectorAll("button")]));
}

const MOVES: Record<string, number> = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };

/** Lets the arrow keys go round a list. Gives the element that they went to. */
export function moveFocus(event: KeyboardEvent, elements: HTMLElement[]) {
  const [move, from] = [MOVES[event.key], elements.findIndex((element) => element === event.target)];
  if (!move || from < 0) return undefined;
  event.preventDefault();
  const next = elements.at((from + move) % elements.length);
  next?.focus();
  return next;
}
