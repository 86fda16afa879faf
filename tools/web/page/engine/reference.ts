// What hirc knows of instructions and languages. It is asked once, before the page is shown.

import { compiler } from "./engine.ts";
import type { Entry } from "./protocol.ts";

export const { entries, languages } = await compiler.ask("reference");

const byName = new Map(entries.map((entry) => [entry.name, entry]));

/** A system call's name is its number. */
export const lookUp = (name: string): Entry | undefined => byName.get(name.toLowerCase());

/** The language of a file, as `hirc -x` names it, or null if hirc would not compile the file. */
export function languageOf(file: string): string | null {
  const extension = /\.([^.]+)$/.exec(file)?.[1]?.toLowerCase() ?? "";
  return Object.hasOwn(languages, extension) ? (languages[extension] ?? null) : null;
}
