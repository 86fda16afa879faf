// The panel beside the editor: which of its tabs there are, and the optimisation level.

import { bitmapOf } from "../devices/bitmap.ts";
import { stepBy } from "../run/state.ts";
import { choice } from "../ui/choice.ts";
import { byId, find, onClick } from "../ui/dom.ts";
import { Signal, whenever } from "../ui/signal.ts";
import { changeSettings, isAssembly, opened, program } from "../work/workspace.ts";
import { compiled, hasErrors } from "./compiled.ts";

export type SideTab = "mips" | "machine" | "stages" | "devices";

/** Empty while the panel is closed. */
export const sideTab = new Signal<SideTab | "">("");

const firstTab = () => (isAssembly() ? "machine" : "mips");

function arrange() {
  const [isOpen, isCompiled] = [sideTab.value !== "", !isAssembly()];
  byId("side").hidden = byId("side-gap").hidden = !isOpen;
  Object.assign(byId("open-side"), { hidden: isOpen, textContent: isCompiled ? "Show the MIPS" : "Show machine code and devices" });
  byId("mips-tab").hidden = byId("stages-tab").hidden = !isCompiled;
  byId("code-tools").hidden = !isCompiled || sideTab.value === "devices";
  byId("whole").hidden = sideTab.value !== "mips";
  byId("code-note").hidden = sideTab.value === "devices";
  if (!isCompiled && (sideTab.value === "mips" || sideTab.value === "stages")) sideTab.value = "machine";
}

export function enableSide() {
  // This comes first, as the panes draw only once they can be seen.
  const assembly = new Signal(isAssembly());
  program.watch(() => (assembly.value = isAssembly()));
  whenever([sideTab, assembly], arrange);
  choice("side-tabs", sideTab);
  const level = new Signal(String(program.value.settings.level));
  choice("levels", level);
  program.watch(() => (level.value = String(program.value.settings.level)));
  level.watch(() => Number(level.value) !== program.value.settings.level && changeSettings({ level: Number(level.value) }));
  onClick("open-side", () => {
    sideTab.value = firstTab();
    find(`${sideTab.value}-tab`, HTMLButtonElement).focus();
  });
  onClick("close-side", () => {
    sideTab.value = "";
    byId("open-side").focus();
  });
  whenever([opened], () => (sideTab.value = bitmapOf(program.value) ? "devices" : isAssembly() ? "" : "mips"));
  stepBy.watch(() => stepBy.value === "instruction" && sideTab.value !== "devices" && (sideTab.value = "machine"));
  compiled.watch(() => byId("side").classList.toggle("stale", hasErrors()));
}
