// The stack, cut into the frames of the calls in progress.

import { runner } from "../engine/engine.ts";
import type { Snapshot } from "../engine/protocol.ts";
import { byId, hint, make } from "../ui/dom.ts";
import { rowOf } from "./memory.ts";
import { showValues } from "./value.ts";

export async function showStack(now: Snapshot) {
  const frames = (await runner.ask("stack")).filter(({ cells }) => cells.length > 0);
  const tables = frames.map(({ function: name, cells }) =>
    make("table", { className: "values words" }, make("caption", {}, `Frame of ${name}`), ...cells.map((cell) => rowOf(now, cell))),
  );
  const note = frames.length > 0 ? "`$sp` points at the first word. Each caller's frame lies at higher addresses." : "The stack is empty: nothing has lowered `$sp`.";
  showValues(byId("stack-panel"), hint(note), ...tables);
}
