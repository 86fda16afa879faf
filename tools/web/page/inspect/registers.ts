// The registers, with those that the last step changed.

import type { Snapshot } from "../engine/protocol.ts";
import { lookUp } from "../engine/reference.ts";
import { debugging, format, snapshot } from "../run/state.ts";
import { byId, make } from "../ui/dom.ts";
import { History, hex, registerText, showValues, value } from "./value.ts";

/** These hold addresses, which say nothing in decimal. */
const ADDRESSES = ["$gp", "$sp", "$fp", "$ra", "$pc", "$epc", "$vaddr", "$status", "$cause"];
const SYSTEM = ["$epc", "$vaddr", "$status", "$cause"];

const history = new History<number>();
debugging.watch(() => history.forget());
// So that a change is marked even if another tab was showing at the stop before.
snapshot.watch(() => {
  const now = snapshot.value;
  now?.registers.forEach(({ name, bits }) => history.changed(now, name, bits));
});

export function showRegisters(now: Snapshot): Promise<void> {
  const cell = ({ name, bits, float, double }: Snapshot["registers"][number]) => {
    const text = (bits: number) => (ADDRESSES.includes(name) ? hex(bits) : registerText(bits));
    const was = history.changed(now, name, bits);
    const shown = value({ target: name, bits, text: format.value === "decimal" && float ? float : text(bits), was: was === undefined ? was : float ? hex(was) : text(was) });
    return make("div", {}, make("span", { title: lookUp(name)?.meaning ?? "" }, name), shown, double !== null && make("small", {}, `double ${double}`));
  };
  const isUsual = ({ name, float }: Snapshot["registers"][number]) => float === null && !SYSTEM.includes(name);
  showValues(byId("registers"), ...now.registers.filter(isUsual).map(cell));
  showValues(byId("other-registers"), ...now.registers.filter((register) => !isUsual(register)).map(cell));
  return Promise.resolve();
}
