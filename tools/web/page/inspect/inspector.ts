// The debugger's panel: the call stack, and under it one view of the paused program's values.

import { placeName } from "../editor/problems.ts";
import { runner } from "../engine/engine.ts";
import type { Snapshot } from "../engine/protocol.ts";
import { refresh } from "../run/session.ts";
import { debugging, format, snapshot } from "../run/state.ts";
import { choice } from "../ui/choice.ts";
import { button, byId, counted, fill, hint, make } from "../ui/dom.ts";
import { Signal, coalesced, whenever } from "../ui/signal.ts";
import { isAssembly, opened, program } from "../work/workspace.ts";
import { enableMemory, showMemory } from "./memory.ts";
import { showRegisters } from "./registers.ts";
import { showStack } from "./stack.ts";
import { complain } from "./value.ts";
import { enableVariables, showVariables } from "./variables.ts";

const VIEWS = { variables: showVariables, registers: showRegisters, memory: showMemory, stack: showStack };

const tab = new Signal<keyof typeof VIEWS>("variables");

function showCalls({ frames, depth, selected, ending }: Snapshot) {
  const [list, hadFocus] = [byId("calls"), byId("calls").contains(document.activeElement)];
  if (ending && !ending.complaint) return fill(list, hint("The program has finished. Step back to see how it got here."));
  const rows = frames.map(({ function: name, place, arguments: given }, frame) => {
    const call = given ? `${name}(${given.map(({ name, text, hasValue }) => (hasValue ? `${name} = ${text}` : name)).join(", ")})` : name;
    const row = button(make("code", {}, call), () => runner.ask("select", { frame }).then(refresh));
    row.append(" ", make("small", {}, place ? placeName(place) : "library"));
    row.ariaCurrent = String(frame === selected);
    return row;
  });
  fill(list, ...rows, depth > frames.length && hint(`and ${counted(depth - frames.length, "more call")}`));
  if (hadFocus) rows[selected]?.focus();
  rows[selected]?.scrollIntoView({ block: "nearest" });
}

export function enableInspector() {
  const draw = coalesced(async () => {
    const now = snapshot.value;
    if (now && debugging.value) await VIEWS[tab.value](now).catch((error: unknown) => snapshot.value === now && complain(error));
  });
  choice("inspector-tabs", tab);
  choice("format", format);
  enableVariables(draw);
  enableMemory(draw);
  whenever([opened], () => (tab.value = isAssembly() ? "registers" : "variables"));
  whenever([program], () => {
    byId("variables-tab").hidden = isAssembly();
    if (isAssembly() && tab.value === "variables") tab.value = "registers";
  });
  whenever([snapshot, debugging], () => {
    byId("inspector").hidden = byId("inspector-gap").hidden = !debugging.value;
    document.body.classList.toggle("debugging", debugging.value);
    byId("inspector").classList.toggle("stale", !snapshot.value);
    byId("inspector").inert = !snapshot.value;
    if (snapshot.value) showCalls(snapshot.value);
  });
  whenever([snapshot, debugging, tab, format], () => {
    complain("");
    draw();
  });
}
