// Runs the test programs on @specy/mips, which is MARS's own assembler and simulator in JavaScript.
//
// Usage: node .ci/specy.mjs HIRC LEVEL FOLDER...

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { extname, join } from "node:path";

import { MIPS } from "@specy/mips";

const NOT_COMPILED = ["", ".in", ".out", ".status", ".err", ".toml", ".h", ".s", ".md"];
const NEEDS_DEVICES = "games";
const SYSCALL = 0x0000000c;
const SLEEP = 32;
const MAX_STEPS = 20_000_000;

// The package tells tokens apart by catching exceptions, and their stack traces take most of its time.
Error.stackTraceLimit = 0;

/** @typedef {{ status: number, output: Buffer, error: Buffer }} Ending */

/**
 * Runs assembly. The package cannot sleep or read standard input, and garbles bytes above 127, so the run
 * stops at each system call, and `read` and `write` are done here.
 *
 * @param {string} assembly
 * @param {Buffer} input
 * @returns {Ending | undefined} Nothing for a program that opens files.
 */
function run(assembly, input) {
  const mips = MIPS.makeMipsFromSource(assembly);
  const assembled = mips.assemble();
  if (assembled.hasErrors) throw new Error(assembled.report);
  mips.setUndoEnabled(false);
  mips.initialize(false);

  /** @type {Buffer[]} */ const output = [];
  /** @type {Buffer[]} */ const error = [];
  for (const name of /** @type {const} */ (["printInt", "printChar", "printString"])) {
    mips.registerHandler(name, (text) => void output.push(Buffer.from(String(text), "latin1")));
  }
  const calls = mips.getCompiledStatements().filter((line) => line.binaryStatement === SYSCALL);
  const stops = calls.map((line) => line.address);

  for (;;) {
    if (!stops.includes(mips.programCounter)) mips.simulateWithBreakpointsAndLimit(stops, MAX_STEPS);
    if (!stops.includes(mips.programCounter)) throw new Error("the program did not exit");
    const names = /** @type {const} */ (["$v0", "$a0", "$a1", "$a2"]);
    const [service, first, address, length] = names.map((name) => mips.getRegisterValue(name));
    // Steps over the call by asking for no more heap.
    const stepOver = (/** @type {number} */ result) => {
      mips.setRegisterValue("$v0", 9);
      mips.setRegisterValue("$a0", 0);
      mips.step();
      mips.setRegisterValue("$a0", first);
      mips.setRegisterValue("$v0", result);
    };
    if (service === 10 || service === 17) {
      const status = service === 17 ? first & 255 : 0;
      return { status, output: Buffer.concat(output), error: Buffer.concat(error) };
    } else if (service === 13) {
      return undefined;
    } else if (service === 14 || service === 15) {
      const bytes = service === 14 ? input.subarray(0, length) : mips.readMemoryBytes(address, length);
      if (service === 14) {
        mips.setMemoryBytes(address, [...bytes]);
        input = input.subarray(bytes.length);
      } else {
        (first === 2 ? error : output).push(Buffer.from(bytes));
      }
      stepOver(bytes.length);
    } else if (service === SLEEP) {
      stepOver(service);
    } else {
      mips.step();
    }
  }
}

/**
 * @param {string} hirc
 * @param {string} program
 * @param {string} level
 * @returns {"passed" | "skipped"} A failure is thrown.
 */
function test(hirc, program, level) {
  const beside = (/** @type {string} */ extension) => {
    const path = program.slice(0, -extname(program).length) + extension;
    return existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
  };
  const assembly = execFileSync(hirc, [program, level, "-w", "-o", "-"], { encoding: "utf8" });
  const ending = run(assembly, Buffer.from(beside(".in").toString("latin1").replace(/\r\n?/g, "\n"), "latin1"));
  if (!ending) return "skipped";

  const message = beside(".err").toString().trim();
  const status = Number(beside(".status").toString() || (message.includes("runtime error") ? 70 : 0));
  if (!ending.output.equals(beside(".out"))) throw new Error(`wrong output:\n${ending.output}`);
  if (ending.status !== status) throw new Error(`status ${ending.status}, not ${status}`);
  if (!ending.error.includes(message)) throw new Error(`wrong error: ${ending.error}`);
  return "passed";
}

const [hirc, level, ...folders] = process.argv.slice(2);
const counts = { passed: 0, failed: 0, skipped: 0 };
for (const folder of folders) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  for (const name of names.filter((name) => !NOT_COMPILED.includes(extname(name)) && !name.startsWith(NEEDS_DEVICES))) {
    try {
      counts[test(hirc, join(folder, name), level)] += 1;
    } catch (error) {
      counts.failed += 1;
      console.log(`FAIL ${join(folder, name)} ${level}: ${String(error).slice(0, 500)}`);
    }
  }
}
console.log(`specy: ${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
