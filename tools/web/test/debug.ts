// Stepping forwards and backwards.

import assert from "node:assert/strict";
import type { Student } from "./browser.ts";
import { review, story } from "./suite.ts";

const value = (student: Student, name: RegExp) => student.page.getByRole("button", { name });

story("a fault goes to its line, and a step back shows its cause", async (student) => {
  await student.load({ "a.s": "main: li $t0, 0x10010000\naddi $t0, $t0, 2\nlw $t1, 0($t0)\nmove $a0, $t1\nli $v0, 1\nsyscall" });
  await student.press("Run");
  await student.sees(".cm-line.failed", "lw $t1");
  await student.sees(".failure", "0x10010002");
  await review(student, "fault");
  await student.choose("Hex");
  await student.press("Back");
  await student.sees(".cm-line.next", "lw $t1");
  await student.press("Back");
  await student.sees(".cm-line.next", "addi");
  await value(student, /^\$t0: 0x10010000, changed from 0x10010002/).click();
  await student.page.keyboard.type("0x1000fffe\n");
  await value(student, /^\$t0: 0x1000fffe/).waitFor();
  await student.press("Continue");
  await student.reaches("ended");
});

story("a failed check in C can be stepped back from", async (student) => {
  await student.menu("Examples", "bounds.c");
  await student.press("Run");
  await student.sees(".cm-line.failed", "squares[i] = i * i");
  await student.sees(".failure", "index 5, length 5");
  await value(student, /^i: 5/).waitFor();
  await review(student, "failed-check");
  await student.page.keyboard.press("F8");
  await value(student, /^i: 4, changed from 5/).waitFor();
});

story("breakpoints, calls, variables and the stack, by keyboard", async (student) => {
  const { keyboard } = student.page;
  await student.menu("Examples", "fact.c");
  await student.page.locator(".cm-content").focus();
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "F9", "Control+Enter"]) await keyboard.press(key);
  await student.answer("3");
  await student.sees("#status", "Breakpoint at line 4");
  await student.sees("#calls", /fact\(n = 0\).*fact\(n = 3\).*main/);
  await student.tab("Stack");
  await student.sees("#stack-panel", /Frame of fact.*saved \$ra/);
  await review(student, "stack");
  await student.tab("Variables");
  await keyboard.press("Shift+F7");
  await student.sees("#status", "line 6");
  await keyboard.press("F10");
  await value(student, /^f: 1/).click();
  await keyboard.type("10\n");
  await value(student, /^f: 10/).waitFor();
  await review(student, "variables");
  await keyboard.press("Control+Enter");
  await student.sees("#output", "3! = 60");
  await keyboard.press("Shift+F8");
  await student.sees("#status", "Breakpoint at line 4");
});

story("a pseudo-instruction is stepped a real one at a time, and memory is found by label", async (student) => {
  await student.menu("Examples", "greet.s");
  await student.press("Step through");
  await student.sees(".cm-line.next", "la      $a0, ask");
  await student.choose("Instruction");
  await student.sees("#machine .next", "lui");
  await student.press("Step");
  await student.sees("#machine .next", "ori");
  await review(student, "registers");
  await student.tab("Memory");
  await student.choose("Text");
  await value(student, /^ask, at 0x10010000: W h a t/).waitFor();
  await review(student, "memory");
  await student.page.getByLabel("Label", { exact: true }).selectOption("name");
  await student.sees("#memory tr:first-child", "name");
  await student.write("main: nop");
  await student.reaches("idle");
  assert(await student.page.locator("#inspector").isHidden());
});

story("a running program can be paused", async (student) => {
  await student.write("int main(void)\n{\n    for (unsigned n = 0;; n++)\n        ;\n}");
  await student.press("Run");
  await student.sees("#count", /\d,\d{3},\d{3}/);
  await student.press("Pause");
  await value(student, /^n: \d{5}/).waitFor();
});
