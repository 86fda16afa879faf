// Running a program.

import assert from "node:assert/strict";
import { review, story } from "./suite.ts";

story("the first example takes typed input", async (student) => {
  await student.sees("#mips .line", "sum_to:");
  await review(student, "first");
  await student.press("Run");
  await student.reaches("needsInput");
  await review(student, "input");
  await student.answer("100");
  await student.reaches("ended");
  assert.equal(await student.text("#output"), "Add up the numbers from 1 to: 100\nThe sum is 5050.\n");
  await student.press(/instructions$/);
  await student.sees("dialog[open] tr", /Branch[\d,]+/);
  await student.press("Close");
  await student.press("Help");
  assert.match(await student.text("#licences"), /@codemirror\/view[^]*Permission is hereby granted[^]*serde/);
  await review(student, "help");
});

story("every example compiles, and runs until it ends, fails or asks", async (student) => {
  await student.press("Examples");
  await review(student, "examples");
  const names = await student.page.locator(".menu:popover-open small").allTextContents();
  await student.page.keyboard.press("Escape");
  for (const name of names) {
    await student.menu("Examples", name);
    await student.press("Run");
    await student.sees("#count", /\d/);
    assert.equal(await student.text("#problems"), "", name);
  }
});

story("Stop ends an endless loop and an endless printer", async (student) => {
  for (const body of ["", 'printf("line %d\\n", n);', 'fputs("x", stderr);']) {
    await student.write(`#include <stdio.h>\nint main(void) { for (int n = 0;; n++) { ${body} } }`);
    await student.press("Run");
    await student.sees("#count", /\d,\d{3},\d{3}/);
    await student.press("Stop");
    await student.sees("#status", "Stopped.");
    const count = await student.text("#count");
    await student.page.waitForTimeout(200);
    assert.equal(await student.text("#count"), count);
  }
});

story("text and output stay text", async (student) => {
  const markup = "<img src=x onerror=alert(1)></script>";
  await student.load({ "<b>a<i>.c": `#include <stdio.h>\nint main(void) { char *s = "${markup}"; puts(s); return *(int *)0; }` });
  await student.press("Run");
  await student.reaches("failed");
  await student.sees("#variables", markup);
  await student.sees("#output", markup);
  assert.equal(await student.page.locator("main img, #files b, #program-name b").count(), 0);
});

story("the check points at a mistake in assembly", async (student) => {
  await student.load({ "a.s": "main: li $t1, 1\nadd $t2, $t0, $t1\nli $v0, 10\nsyscall" });
  await student.page.getByLabel("Check for mistakes").check();
  await student.press("Run");
  await student.sees("#findings", /Check in line 2.*\$t0/);
  await student.sees("#count", /^4 instructions/);
  await review(student, "check");
});

story("the check follows a freed block in C, and finds a leak on request", async (student) => {
  const lines = ["#include <stdlib.h>", "int main(void) {", "int *p = malloc(8);", "free(p);", "return p[1];", "}"];
  await student.load({ "a.c": lines.join("\n") });
  await student.page.getByLabel("Check for mistakes").check();
  await student.press("Run");
  await student.reaches("failed");
  await student.sees(".cm-line.failed", "return p[1]");
  await student.sees("#findings", /Check in line 5.*p\[1\] reads a block of 8 bytes after it was freed/);
  await student.sees("#findings", /allocated by malloc for p, at line 3.*It was freed, at line 4/s);
  await review(student, "check-memory");
  await student.load({ "b.c": [...lines.slice(0, 3), "}"].join("\n") });
  await student.page.getByLabel("Check for mistakes").check();
  await student.page.getByLabel("and leaks").check();
  await student.press("Run");
  await student.sees("#findings", /Check in line 3.*never freed/);
});

story("a program reads its data file, and writes another", async (student) => {
  const text = '#include <stdio.h>\nint main(void) { int n; fscanf(fopen("n.txt", "r"), "%d", &n); fprintf(fopen("m.txt", "w"), "%d", n + 1); }';
  await student.load({ "a.c": text, "n.txt": "41" });
  await student.press("Run");
  await student.press("Add to this program");
  await student.sees("#files [aria-current=true]", "m.txt");
  assert.equal(await student.text(".cm-content"), "42");
});
