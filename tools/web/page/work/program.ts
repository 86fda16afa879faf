// A program as it is stored and shared: its files and its settings.

import type { Source, SourceFile } from "../engine/protocol.ts";

/** Of the form below, in storage and in links. */
export const VERSION = 1;

/** The most bytes of one program. Browsers store about five million characters for a site. */
export const MAX_BYTES = 4 << 20;

export const DEFAULT_SETTINGS = {
  /** At 0 the code follows the source line by line, and the debugger can show every variable. */
  level: 0,
  check: false,
  /** Whether the check also looks for blocks that are never freed. */
  leaks: false,
  delaySlots: false,
  spim: false,
  arguments: "",
  /** As `--bitmap` takes it; "none"; or empty for what the source asks for. */
  bitmap: "",
};

export type Settings = typeof DEFAULT_SETTINGS;

export interface Program {
  name: string;
  /** At least one, each with its own name. */
  files: SourceFile[];
  settings: Settings;
}

export function newProgram(name: string, files: SourceFile[]): Program {
  return { name, files, settings: DEFAULT_SETTINGS };
}

export const serialise = (program: Program) => JSON.stringify({ version: VERSION, ...program });

export class TooNew extends Error {}

/** Reads what `serialise` wrote. Anyone can make a link, so nothing is taken on trust. */
export function deserialise(text: string): Program {
  const record = (value: unknown) => (typeof value === "object" && value ? value : {}) as Record<string, unknown>;
  const string = (value: unknown) => {
    if (typeof value !== "string") throw new TypeError("not text");
    return value;
  };
  const stored = record(JSON.parse(text));
  if (Number(stored.version) > VERSION) throw new TooNew();
  const listed = Array.isArray(stored.files) ? stored.files.map(record) : [];
  const files = listed.map((file) => ({ name: string(file.name), text: string(file.text) }));
  const names = new Set(files.map(({ name }) => name).filter(Boolean));
  if (stored.version !== VERSION || names.size === 0 || names.size < files.length) throw new TypeError("not a program");

  const known = Object.entries(DEFAULT_SETTINGS).map(([key, usual]) => {
    const value = record(stored.settings)[key];
    return [key, typeof value === typeof usual ? value : usual];
  });
  const settings = Object.fromEntries(known) as Settings;
  if (![0, 1, 2].includes(settings.level)) settings.level = DEFAULT_SETTINGS.level;
  return { name: string(stored.name), files, settings };
}

/** Every source file is compiled, but for one that another includes. */
export function sourceOf({ files, settings }: Program, isSource: (name: string) => boolean): Source {
  const includes = files.flatMap(({ name, text }) => {
    const named = [...text.matchAll(/^[ \t]*(?:\.|#[ \t]*)include[ \t]*"(?:\.\/)?([^"\n]+)"/gm)];
    return named.map(([, other]) => other).filter((other) => other !== name);
  });
  const sources = files.filter(({ name }) => isSource(name) && !includes.includes(name));
  // A file that has just been added should not stop the others from running.
  const written = sources.filter(({ text }) => text.trim());
  const inputs = (written.length > 0 ? written : sources).map(({ name }) => name);
  return { files, inputs, level: settings.level, delaySlots: settings.delaySlots, spim: settings.spim };
}
