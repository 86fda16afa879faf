// The machine code: each real instruction with its address and bits, beside the line that it came from.

import { SYNTAX, showCode } from "../../../explore/views/code.js";
import { type Line, NO_ROW } from "../../../explore/views/data.js";
import type { Item } from "../../../explore/views/view.js";
import { compiler } from "../engine/engine.ts";
import type { Word } from "../engine/protocol.ts";
import { halt, snapshot } from "../run/state.ts";
import { coalesced } from "../ui/signal.ts";
import { program, source } from "../work/workspace.ts";
import { compiled, hasErrors } from "./compiled.ts";
import { Pane, Rows } from "./pane.ts";
import { sideTab } from "./side.ts";

const hex = (number: number) => number.toString(16).padStart(8, "0");

/** The widths of the fields of the three formats. */
const R_FORMAT = { op: 6, rs: 5, rt: 5, rd: 5, shamt: 5, funct: 6 };
const I_FORMAT = { op: 6, rs: 5, rt: 5, immediate: 16 };
const J_FORMAT = { op: 6, target: 26 };
const F_FORMAT = { op: 6, fmt: 5, ft: 5, fs: 5, fd: 5, funct: 6 };

/** By opcode. The rest have the I format. */
const FORMATS: Partial<Record<number, Record<string, number>>> = { 0: R_FORMAT, 2: J_FORMAT, 3: J_FORMAT, 16: R_FORMAT, 17: F_FORMAT, 28: R_FORMAT, 31: R_FORMAT };

function fields(bits: number): string {
  const digits = [...bits.toString(2).padStart(32, "0")];
  return Object.entries(FORMATS[bits >>> 26] ?? I_FORMAT).map(([name, width]) => `${name} ${digits.splice(0, width).join("")}`).join(" · ");
}

/** A line of assembly without its labels, its comment and its columns. */
const bare = (line: string) => line.replace(/^\s*(?:[\w.$]+:\s*)*|(?<!')#.*/g, "").trim().replace(/\s+/g, " ");

/** The bits are not coloured as a number. */
const COLOURS = new RegExp(`(?<bits>^\\w{8}(?= ))|(?<mnemonic>(?<=^\\w{8} )\\S+)|${SYNTAX.mips.source}`, "g");

export function enableMachineCode() {
  const pane = new Pane("machine");
  let byAddress = new Map<number, Item | undefined>();
  const markNext = () => pane.markNext(halt.value ? byAddress.get(snapshot.value?.pc ?? -1) : undefined);
  const show = (words: Word[]) => {
    const rows = words.flatMap((word) => (word.label ? [word.label, word] : [word]));
    pane.rows = new Rows();
    const lines = rows.map((row): Line => {
      if (typeof row === "string") return [`${row}:`, NO_ROW];
      const { bits, text, written, place } = row;
      const remark = written && bare(written) !== text ? `${text.padEnd(18)} # ${bare(written)}` : null;
      return [`${hex(bits)} ${remark ?? text}`, pane.rows.findOrAdd(place)];
    });
    const addresses = rows.map((row) => ({ text: typeof row === "string" ? "" : hex(row.address) }));
    const items = showCode(pane.view, lines, COLOURS, (index) => addresses[index], () => false);
    byAddress = new Map();
    rows.forEach((row, index) => {
      if (typeof row !== "string") byAddress.set(row.address, Object.assign(items[index], { description: fields(row.bits) }));
    });
    pane.reveal();
    markNext();
  };
  const draw = coalesced(async () => {
    if (!pane.isShown || !compiled.value || hasErrors()) return;
    const asked = program.value;
    const words = await compiler.ask("machineCode", { source: source() });
    if (asked !== program.value) return;
    if (words.length > 0) show(words);
    else pane.view.explain("There is no machine code until the program is whole, with a main.");
  });
  for (const signal of [compiled, sideTab]) signal.watch(draw);
  snapshot.watch(markNext);
}
