// Passes requests to the WebAssembly module, through the mailbox in its memory.

import type { Answer } from "./protocol.ts";

interface Exports {
  memory: WebAssembly.Memory;
  mailbox(length: number): number;
  answer(): number;
}

/** JSON can spell half a character, which Rust's strings cannot hold. */
const wellFormed = (_: string, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value);

/** Starts an instance, and gives the function that asks it. That throws if the instance traps. */
export function instantiate(module: WebAssembly.Module): (request: object) => Answer {
  const hirc = new WebAssembly.Instance(module).exports as unknown as Exports;
  const mailbox = (length: number) => {
    // Making room may replace the memory's buffer, so that is looked up afterwards.
    const address = hirc.mailbox(length) >>> 0;
    return new Uint8Array(hirc.memory.buffer, address, length);
  };
  return (request) => {
    const bytes = new TextEncoder().encode(JSON.stringify(request, wellFormed));
    mailbox(bytes.length).set(bytes);
    return JSON.parse(new TextDecoder().decode(mailbox(hirc.answer()))) as Answer;
  };
}
