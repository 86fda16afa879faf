// The dialogs of system calls 50 to 59.

import { runner } from "../engine/engine.ts";
import type { Action, Devices } from "../engine/protocol.ts";
import { ask } from "../ui/dialog.ts";
import { button, make } from "../ui/dom.ts";

/** Shows a slice's messages and its question in turn. Gives false if the user would rather stop the program. */
export async function converse({ signals, question }: Devices): Promise<boolean> {
  const chosen = { stop: false, no: false };
  const closing = (label: string, choice: keyof typeof chosen) => {
    const element = button(label, () => {
      chosen[choice] = true;
      element.closest("dialog")?.close();
    }, choice === "stop" ? "quiet first" : "");
    return element;
  };
  // A dialog covers the Stop button, and a program may show one after another for ever.
  const stop = () => closing("Stop the program", "stop");
  const said = (text: string) => make("p", { className: "said" }, text);
  for (const signal of signals) {
    if (signal.type === "message") await ask({ title: signal.title, body: [said(signal.text)], accept: "OK", refuse: null, others: [stop()] });
    if (chosen.stop) return false;
  }
  if (!question) return true;
  const { text, isYesOrNo } = question;
  const input = make("input", { ariaLabel: text, className: "wide", autocomplete: "off" });
  const others = isYesOrNo ? [stop(), closing("No", "no")] : [stop()];
  const agreed = await ask({ title: "The program asks", body: [said(text), !isYesOrNo && input], accept: isYesOrNo ? "Yes" : "OK", others });
  const action: Action = chosen.no ? "no" : !agreed ? "cancel" : isYesOrNo ? "yes" : { text: input.value };
  if (!chosen.stop) await runner.ask("act", { action });
  return !chosen.stop;
}
