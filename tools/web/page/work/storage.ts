// Keeps programs in the browser. Each has its own key, so saving one never touches another.

import { type Program, deserialise, serialise } from "./program.ts";

const PROGRAM = "hirc:program:";
const SAVED_AT = "hirc:saved-at:";
const PREFERENCE = "hirc:preference:";
const TAB = "hirc:tab";

/** A program, and where it is kept. One that has not been changed since it was opened is kept nowhere. */
export interface Kept {
  program: Program;
  id: string | null;
  /** What this tab last read or wrote there. */
  seen: string | null;
}

/** A browser may refuse all storage, and a stored program may be damaged or from a later hirc. */
function orNull<Value>(action: () => Value): Value | null {
  try {
    return action();
  } catch {
    return null;
  }
}

export const preference = (name: string) => orNull(() => localStorage.getItem(PREFERENCE + name));
export const setPreference = (name: string, value: string) => orNull(() => localStorage.setItem(PREFERENCE + name, value));

export function load(id: string): Kept | null {
  return orNull(() => {
    const seen = localStorage.getItem(PROGRAM + id);
    return { program: deserialise(seen ?? ""), id, seen };
  });
}

/** The latest first. */
export function savedPrograms(): { id: string; program: Program; savedAt: number }[] {
  const keys = orNull(() => Object.keys(localStorage).filter((key) => key.startsWith(PROGRAM))) ?? [];
  const all = keys.flatMap((key) => {
    const id = key.slice(PROGRAM.length);
    const program = load(id)?.program;
    return program ? [{ id, program, savedAt: Number(localStorage.getItem(SAVED_AT + id)) }] : [];
  });
  return all.sort((a, b) => b.savedAt - a.savedAt);
}

/** Whether another tab has changed the stored program since this one saw it. */
export function isOvertaken({ id, seen }: Kept): boolean {
  const stored = id && orNull(() => localStorage.getItem(PROGRAM + id));
  return stored !== null && stored !== seen;
}

/** Throws if the browser will not keep it. */
export function save(program: Program, wanted: string | null): Kept {
  const id = wanted ?? crypto.getRandomValues(new BigUint64Array(1)).join();
  const seen = serialise(program);
  localStorage.setItem(PROGRAM + id, seen);
  orNull(() => localStorage.setItem(SAVED_AT + id, String(Date.now())));
  return { program, id, seen };
}

export function remove(id: string) {
  for (const prefix of [PROGRAM, SAVED_AT]) localStorage.removeItem(prefix + id);
}

/** Notes what this tab has open, for when it is reloaded. */
export function rememberInTab({ program, id }: Kept) {
  orNull(() => sessionStorage.setItem(TAB, id ?? serialise(program)));
}

/** What this tab had open or, in a new tab, what was saved last. */
export function lastOpen(): Kept | null {
  const noted = orNull(() => sessionStorage.getItem(TAB)) ?? "";
  const unsaved = () => orNull(() => ({ program: deserialise(noted), id: null, seen: null }));
  return load(noted) ?? unsaved() ?? load(savedPrograms()[0]?.id ?? "");
}
