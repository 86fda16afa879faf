// Drives the WebAssembly module in Node: node tests/web/module.mjs MODULE.wasm

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

// With no imports, the module can reach no terminal, disk or clock.
const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(process.argv[2])), {});
const hirc = /** @type {{memory: WebAssembly.Memory, mailbox(length: number): number, answer(): number}} */ (exports);

/** @param {object} request */
function ask(request) {
  const mailbox = (/** @type {number} */ length) => {
    const address = hirc.mailbox(length);
    return new Uint8Array(hirc.memory.buffer, address, length);
  };
  const bytes = new TextEncoder().encode(JSON.stringify(request));
  mailbox(bytes.length).set(bytes);
  return JSON.parse(new TextDecoder().decode(mailbox(hirc.answer())));
}

/** @param {string} text */
function start(text) {
  const source = { files: [{ name: "main.c", text }], inputs: ["main.c"], level: 1, delaySlots: false, spim: false };
  return ask({ type: "start", source, run: true, check: false, arguments: [], breakpoints: [] }).Ok;
}

/** @param {string} text The input. */
function run(text) {
  ask({ type: "input", text });
  const { output, state } = ask({ type: "advance", budget: 1e6, now: 0 }).Ok;
  const status = ask({ type: "snapshot" }).Ok.ending?.status ?? null;
  return { output: output[0]?.bytes, needsInput: state.type === "needsInput", status };
}

test("C is compiled, pauses for input and runs to its end", () => {
  start(readFileSync(new URL("../../examples/fact.c", import.meta.url), "utf8"));
  assert.deepEqual(run(""), { output: "Input n: ", needsInput: true, status: null });
  assert.deepEqual(run("5\n"), { output: "5! = 120", needsInput: false, status: 0 });
});

test("an error has its place", () => {
  const [{ message, place, from }] = start("int main() { return m; }");
  assert.deepEqual([message, place, from], ["`m` is not declared", { file: "main.c", line: 1 }, 20]);
});

test("a program of many functions compiles without threads", () => {
  const names = Array.from({ length: 200 }, (_, number) => `f${number}`);
  const functions = names.map((name) => `int ${name}(int n) { return n + 1; }`).join("\n");
  start(`${functions}\nint main() { return ${names.join("(")}(0${")".repeat(names.length)}; }`);
  assert.equal(run("").status, names.length);
});
