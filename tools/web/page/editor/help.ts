// Completion and hover help for assembly, from the simulator's own tables.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { EditorState } from "@codemirror/state";
import type { Entry } from "../engine/protocol.ts";
import { entries, lookUp } from "../engine/reference.ts";
import { make, prose } from "../ui/dom.ts";

const KINDS = {
  instruction: "instruction",
  pseudo: "pseudo-instruction",
  directive: "directive",
  remark: "directive",
  register: "register",
  call: "system call",
};

/** The start of a line that is about to name a system call. */
const LOADS_V0 = /\b(?:li\s+\$v0|(?:addiu?|ori)\s+\$v0[\s,]+\$(?:zero|0))[\s,]+/;

/** Registers that are not offered: by number, and those that only the debugger names. */
const UNWRITTEN = /^\$(?:\d+|hi|lo|pc|vaddr|status|cause|epc)$/;

/** How many lines above a `syscall` its number is looked for. */
const REACH = 8;

export function card({ kind, name, forms, meaning }: Entry): HTMLElement {
  const title = kind === "call" ? [`System call ${name}`] : [make("code", {}, name), " ", make("small", {}, KINDS[kind])];
  const usage = forms.length > 0 && make("pre", {}, forms.join("\n"));
  return make("div", { className: "card" }, make("b", {}, ...title), usage, make("p", {}, ...prose(meaning)));
}

function offers(...kinds: Entry["kind"][]): Completion[] {
  const chosen = entries.filter(({ kind, name }) => kinds.includes(kind) && !UNWRITTEN.test(name));
  return chosen.map((entry) => {
    const { kind, name, forms, meaning } = entry;
    const detail = kind === "call" ? meaning.replace(/[:.].*/, "") : (forms[0]?.slice(name.length).trim() ?? "");
    // Numbers stay in their order, and floating point comes last.
    const sortText = kind === "call" ? name.padStart(3, "0") : name;
    return { label: name, detail, sortText, boost: /^\$f\d|.\./.test(name) ? -1 : 0, info: () => card(entry) };
  });
}

const [STATEMENTS, REGISTERS, CALLS] = [offers("instruction", "pseudo", "directive"), offers("register"), offers("call")];

export function completeAssembly(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const word = context.matchBefore(/[\w.$]*/);
  const before = state.sliceDoc(state.doc.lineAt(pos).from, word?.from);
  if (!word || /[#"']/.test(before)) return null;
  const offer = (options: Completion[]) => ({ from: word.from, options });
  if (new RegExp(`${LOADS_V0.source}$`).test(before) && /^\d*$/.test(word.text)) return offer(CALLS);
  if (!word.text && !explicit) return null;
  if (word.text.startsWith("$")) return offer(REGISTERS);
  // Only names that begin so: a label that is being typed should not be taken for a misspelt instruction.
  const begun = (options: Completion[]) => offer(options.filter(({ label }) => label.startsWith(word.text)));
  if (/^\s*(?:[\w.$]+:\s*)*$/.test(before)) return begun(STATEMENTS);
  const labels = state.doc.toString().matchAll(/^[ \t]*([A-Za-z_.][\w.$]*):/gm);
  return begun([...labels].map(([, label = ""]) => ({ label, detail: "label" })));
}

/** What the word from `from` to `to` means, if it is one of the simulator's. */
export function explainAssembly(state: EditorState, from: number, to: number): Entry | undefined {
  const [line, word] = [state.doc.lineAt(from), state.sliceDoc(from, to)];
  const before = state.sliceDoc(line.from, from);
  const callIn = (text: string) => {
    const [, number] = new RegExp(`${LOADS_V0.source}(\\w+)`).exec(text.replace(/#.*/, "")) ?? [];
    return lookUp(String(Number(number)));
  };
  if (/[#"]/.test(before)) return undefined;
  if (/^\d/.test(word)) return callIn(before + word);
  if (!word.startsWith("$") && !/^\s*(?:[\w.$]+:\s*)*$/.test(before)) return undefined;
  for (let number = line.number; word === "syscall" && number >= Math.max(1, line.number - REACH); number--) {
    const { text } = state.doc.line(number);
    if (text.replace(/#.*/, "").includes("$v0")) return callIn(text) ?? lookUp(word);
  }
  return lookUp(word);
}
