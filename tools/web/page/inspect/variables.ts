// The variables of the selected call, the global ones, and the expressions that the user watches.

import { runner } from "../engine/engine.ts";
import type { Reading, Snapshot } from "../engine/protocol.ts";
import { debugging, format } from "../run/state.ts";
import { button, byId, find, hint, make, prose } from "../ui/dom.ts";
import { opened, program } from "../work/workspace.ts";
import { History, showValues, value } from "./value.ts";

const history = new History<string>();
let watched: string[] = [];
let redraw = () => {};

export async function showVariables(now: Snapshot) {
  const chosen = format.value;
  const { locals, globals } = await runner.ask("variables", { format: chosen });
  const watches = await Promise.all(watched.map((expression) => runner.ask("evaluate", { expression, format: chosen })));
  // A variable of the same name in another call is another variable.
  const call = `${now.frames[now.selected]?.function} ${now.depth - now.selected}`;
  const table = (title: string, readings: Reading[], scope: string) => {
    const rows = readings.map(({ name, text, hasValue }) => {
      const was = hasValue ? history.changed(now, `${chosen} ${scope} ${name}`, text) : undefined;
      const shown = hasValue ? value({ target: name, text, was }) : make("small", {}, ...prose(text));
      const forget = readings === watches && Object.assign(button("×", () => unwatch(name), "quiet"), { ariaLabel: `Stop watching ${name}` });
      return make("tr", {}, make("th", { scope: "row" }, name), make("td", {}, shown, forget));
    });
    return rows.length > 0 && make("table", { className: "values" }, make("caption", {}, title), ...rows);
  };
  const isOptimised = program.value.settings.level > 0;
  showValues(
    byId("variables"),
    isOptimised ? hint("Optimised code keeps its variables in no fixed place. Choose `-O0` to see them.") : table("In this call", locals, call),
    !isOptimised && locals.length === 0 && hint("This call has no variables here."),
    table("Global", globals, ""),
    table("Watched", watches, ""),
  );
}

function unwatch(expression: string) {
  watched = watched.filter((other) => other !== expression);
  find("watch", HTMLInputElement).focus();
  redraw();
}

export function enableVariables(draw: () => void) {
  const input = find("watch", HTMLInputElement);
  redraw = draw;
  input.onkeydown = ({ key }) => {
    if (key !== "Enter" || !input.value.trim()) return;
    [watched, input.value] = [[...new Set([...watched, input.value.trim()])], ""];
    draw();
  };
  opened.watch(() => (watched = []));
  debugging.watch(() => history.forget());
}
