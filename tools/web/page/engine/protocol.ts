// What the page can ask of the WebAssembly module. `src/request.rs` is the other side.

import type { Data } from "../../../explore/views/data.js";

/** Text in which each character stands for one byte. */
export type Bytes = string;

export interface SourceFile {
  name: string;
  text: string;
}

/** A program, and how to compile it. */
export interface Source {
  files: SourceFile[];
  /** The names of the files to compile. The others are included, opened at run time, or cases. */
  inputs: string[];
  level: number;
  delaySlots: boolean;
  spim: boolean;
}

export interface Place {
  file: string;
  line: number;
}

export interface Problem {
  isError: boolean;
  message: string;
  help: string | null;
  place: Place | null;
  /** What to underline, in UTF-16 units from the start of the place's line. */
  from: number;
  to: number;
}

export interface Listing {
  text: string;
  /** The source line of each line, up to the end of the program's own functions. */
  places: (Place | null)[];
}

export interface Compiled {
  problems: Problem[];
  listing: Listing | null;
}

/** A real instruction. */
export interface Word {
  address: number;
  bits: number;
  text: string;
  label: string | null;
  /** The line of assembly that it came from, if it is that line's first instruction. */
  written: string | null;
  place: Place | null;
}

/** An instruction, a directive, a register or a system call. A remark is a directive that changes nothing. */
export interface Entry {
  kind: "instruction" | "pseudo" | "directive" | "remark" | "register" | "call";
  name: string;
  /** Examples of how it is written. */
  forms: string[];
  meaning: string;
}

export interface Reference {
  entries: Entry[];
  /** The language of each extension. */
  languages: Record<string, string>;
}

export type Motion = "step" | "next" | "stepInstruction" | "nextInstruction" | "finish" | "continue";
export type Format = "decimal" | "hex" | "text";
export type Reason = "arrived" | "breakpoint" | "interrupted" | "ended" | "beginning" | "failedLine" | "finding";

export interface Note {
  /** These three are MIDI's, from 0 to 127. */
  pitch: number;
  instrument: number;
  volume: number;
  milliseconds: number;
}

export type ScreenSignal = { type: "character"; code: number } | { type: "clear" } | { type: "cursor"; column: number; row: number };

export interface Devices {
  signals: (ScreenSignal | ({ type: "note" } & Note) | { type: "message"; title: string; text: string })[];
  /** The dialog that a wait for input is about, if it is about one. */
  question: { text: string; isYesOrNo: boolean } | null;
  /** The lit segments of Digital Lab Sim's left and right digit. */
  digits: number[];
  usesKeyboard: boolean;
  usesKeypad: boolean;
}

export type Action = { key: number } | { button: number } | { text: string } | "yes" | "no" | "cancel";

export interface Progress {
  devices: Devices;
  output: { isError: boolean; bytes: Bytes }[];
  steps: number;
  state:
    | { type: "running" | "needsInput" }
    | { type: "sleep"; milliseconds: number }
    | { type: "stopped"; reason: Reason };
}

/** A variable or an expression. Without a value, the text says why there is none. */
export interface Reading {
  name: string;
  text: string;
  hasValue: boolean;
}

export interface Frame {
  function: string;
  place: Place | null;
  arguments: Reading[] | null;
}

/** A word of memory, and the label or variable that it belongs to. */
export interface Cell {
  address: number;
  bits: number | null;
  label: string | null;
  /** Whether it holds a return address, which says nothing in decimal. */
  isAddress: boolean;
}

/** The stopped program. */
export interface Snapshot {
  ending: { status: number; complaint: string | null } | null;
  findings: { message: string; place: Place | null; notes: { text: string; place: Place | null }[] }[];
  cost: number;
  counts: [name: string, count: number][];
  /** The innermost calls, how many there are in all, and which is selected. */
  frames: Frame[];
  depth: number;
  selected: number;
  /** The selected call's next instruction, and its line of the listing counted from 0. */
  pc: number;
  listingLine: number | null;
  registers: { name: string; bits: number; float: string | null; double: string | null }[];
  /** The labels of the program's own data. */
  labels: string[];
}

export interface Verdict {
  passed: boolean;
  summary: string;
  detail: string;
}

/** For each request, its fields and its reply. */
export interface Requests {
  reference: [object, Reference];
  decode: [{ name: string; bytes: Bytes; charset: string | null }, string];
  compile: [{ source: Source }, Compiled];
  machineCode: [{ source: Source }, Word[]];
  stages: [{ source: Source }, Data];
  cases: [{ names: string[] }, string[]];
  test: [{ source: Source; case: string }, Verdict];
  /** Sets out for the first line, or runs. The program has started unless a problem is an error. */
  start: [{ source: Source; run: boolean; check: boolean; leaks: boolean; arguments: string[]; breakpoints: Place[] }, Problem[]];
  go: [{ motion: Motion; backwards: boolean }, null];
  /** `now` is in milliseconds since 1970. */
  advance: [{ budget: number; now: number }, Progress];
  interrupt: [object, null];
  /** Null ends the input. */
  input: [{ text: string | null }, null];
  breakpoints: [{ places: Place[] }, null];
  act: [{ action: Action }, null];
  picture: [{ bitmap: string }, [count: number, colour: number][]];
  snapshot: [object, Snapshot];
  select: [{ frame: number }, null];
  variables: [{ format: Format }, { locals: Reading[]; globals: Reading[] }];
  evaluate: [{ expression: string; format: Format }, Reading];
  assign: [{ target: string; value: string }, null];
  memory: [{ at: string; offset: number; words: number }, Cell[]];
  stack: [object, { function: string; cells: Cell[] }[]];
  writtenFiles: [object, SourceFile[]];
}

export type Answer<Reply = unknown> = { Ok: Reply } | { Err: string };
