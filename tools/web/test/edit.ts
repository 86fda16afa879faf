// Writing a program, and seeing what it becomes.

import assert from "node:assert/strict";
import { review, story } from "./suite.ts";

story("an error is underlined, and mended", async (student) => {
  await student.write('#include <stdio.h>\nint main(void)\n{\n    int total = 4;\n    printf("é😀 %d", totl);\n}\n');
  await student.sees("#problems", /Error in line 5.*totl.*Did you mean total/);
  assert.equal(await student.text(".cm-lintRange-error"), "totl");
  await student.press("Run");
  await student.sees("#status", "cannot run");
  await review(student, "error");

  await student.page.locator("#problems button").first().click();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "a", "Control+Enter"]) await student.page.keyboard.press(key);
  await student.reaches("ended");
  assert.equal(await student.text("#output"), "é😀 4");
  assert.equal(await student.text("#problems"), "");
});

story("C and its MIPS light together, at each level and stage", async (student) => {
  await student.page.locator(".cm-line", { hasText: "sum += i" }).click();
  await student.sees("#mips .lit", "addu");
  await student.page.locator("#mips .line", { hasText: /jal\s+sum_to/ }).hover();
  await student.sees(".cm-line.pointed", "The sum is");
  const plain = await student.text("#mips");
  await student.choose(/-O1/);
  await student.page.waitForFunction((plain) => document.getElementById("mips")?.textContent !== plain, plain);

  await student.tab("Compiler");
  await student.sees("#stage .line", "func sum_to");
  for (const [stage, part] of Object.entries({ SSA: ".line.lit", Graph: ".block.lit", Intervals: ".piece" })) {
    await student.choose(stage);
    await student.sees(`#stage ${part}`);
    await review(student, stage.toLowerCase());
  }
});

story("assembly has completion, help and machine code", async (student) => {
  const { keyboard } = student.page;
  await student.load({ "a.s": "main: li $t0, 0x12345678\n" });
  await student.page.locator(".cm-content").focus();
  await keyboard.press("Control+End");
  await keyboard.type("li $v0, ");
  await student.sees(".cm-tooltip-autocomplete li", "Print an integer");
  await review(student, "completion");
  await keyboard.type("10\nsyscall");
  await keyboard.press("ArrowLeft");
  await keyboard.press("F1");
  await student.sees(".card", /System call 10.*Exit/);

  await student.press(/Show machine code/);
  await student.sees("#machine .line", /3c011234 lui \$at, \w+ +# li \$t0, 0x12345678/);
  await student.sees("#machine .line", /34285678 ori/);
  await student.page.locator(".cm-content .keyword").first().hover();
  await student.sees(".card", "Load immediate");
  await review(student, "machine-code");
});

story("a new program in assembly lines up as it is typed", async (student) => {
  await student.menu("File", "New MIPS program");
  await student.page.keyboard.type("li $t0, 5\nloop:\nsubi $t0, $t0, 1\nbnez $t0, loop");
  assert.match((await student.download("Download main.s")).toString(), /main:\n {8}li \$t0, 5\nloop:\n {8}subi .*\n {8}bnez/);
  await student.press("Run");
  await student.page.getByRole("button", { name: "$v0: 10" }).waitFor();
});

story("several files make one program", async (student) => {
  await student.load({
    "main.c": '#include <stdio.h>\n#include "twice.h"\nint main(void) { printf("%d", twice(21)); }',
    "twice.h": "int twice(int);",
    "twice.s": '.include "macros.s"\n.globl twice\ntwice: double($v0, $a0)\njr $ra',
    "macros.s": ".macro double(%to, %from)\naddu %to, %from, %from\n.end_macro",
  });
  await student.press("Run");
  await student.reaches("ended");
  assert.equal(await student.text("#output"), "42");
});

story("nesting that is too deep for the browser is told, and editing goes on", async (student) => {
  await student.load({ "deep.c": `int main() { return ${"(".repeat(100_000)}1${")".repeat(100_000)}; }` });
  await student.sees("#problems", /nest|deep/);
  await student.write(`int main() { return ${"(".repeat(63)}7${")".repeat(63)}; }`);
  await student.press("Run");
  await student.sees("#status", "exit status 7");
});
