// Compiles the program whenever it changes.

import { compiler } from "../engine/engine.ts";
import type { Compiled } from "../engine/protocol.ts";
import { messageOf } from "../ui/dom.ts";
import { Signal, coalesced, whenever } from "../ui/signal.ts";
import { opened, program, source } from "../work/workspace.ts";

/** Always of the text as it stands, or as it stood a moment ago. */
export const compiled = new Signal<Compiled | null>(null);

export const hasErrors = () => compiled.value?.problems.some(({ isError }) => isError) ?? false;

async function compile() {
  const asked = program.value;
  const result = await compiler.ask("compile", { source: source() }).catch((error: unknown) => {
    return { problems: [{ isError: true, message: messageOf(error), help: null, place: null, from: 0, to: 0 }], listing: null };
  });
  if (asked === program.value) compiled.value = result;
}

export function enableCompiling() {
  opened.watch(() => (compiled.value = null));
  whenever([program], coalesced(compile));
}
