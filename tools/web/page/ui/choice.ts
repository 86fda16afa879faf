// A row of buttons of which one is chosen: tabs, or radio buttons.

import { byId } from "./dom.ts";
import { moveFocus } from "./menu.ts";
import { type Signal, whenever } from "./signal.ts";

/** Each button's `value` is what it sets the signal to. A tab shows the panel that it controls. */
export function choice<Value extends string>(id: string, chosen: Signal<Value>) {
  const row = byId(id);
  const buttons = [...row.querySelectorAll("button")];
  const isTabs = row.role === "tablist";
  for (const button of buttons) {
    button.role = isTabs ? "tab" : "radio";
    button.onclick = () => (chosen.value = button.value as Value);
    if (isTabs) {
      button.setAttribute("aria-controls", `${button.value}-panel`);
      Object.assign(byId(`${button.value}-panel`), { role: "tabpanel", ariaLabel: button.textContent });
    }
  }
  row.onkeydown = (event) => moveFocus(event, buttons.filter(({ hidden }) => !hidden))?.click();
  whenever([chosen], () => {
    for (const button of buttons) {
      const isChosen = button.value === chosen.value;
      button.setAttribute(isTabs ? "aria-selected" : "aria-checked", String(isChosen));
      button.tabIndex = isChosen ? 0 : -1;
      if (isTabs) byId(`${button.value}-panel`).hidden = !isChosen;
    }
  });
}
