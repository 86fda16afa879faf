// What the panels know of the run.

import type { Devices, Format, Place, Snapshot } from "../engine/protocol.ts";
import { Signal } from "../ui/signal.ts";

export type Phase = "idle" | "running" | "needsInput" | "paused" | "ended" | "failed";

export const phase = new Signal<Phase>("idle");
/** The stopped program. It stays while a step is under way, so that the panels do not blink. */
export const snapshot = new Signal<Snapshot | null>(null);
/** The line that the program has stopped at, and the error if it failed there. */
export const halt = new Signal<{ place: Place | null; failure: string | null } | null>(null);
/** Whether the debugger's panels are open. */
export const debugging = new Signal(false);
/** How many instructions have run. */
export const steps = new Signal(0);
/** What the last slice of the run did with the devices. Null before a run's first. */
export const devices = new Signal<Devices | null>(null);
/** Why the program stopped, in a sentence. */
export const status = new Signal("");

export const breakpoints = new Signal<Place[]>([]);
/** Whether a program that takes keys may run faster than it would in MARS. */
export const fullSpeed = new Signal(false);
export const format = new Signal<Format>("decimal");
export const stepBy = new Signal<"line" | "instruction">("line");

export const isMoving = () => phase.value === "running" || phase.value === "needsInput";
