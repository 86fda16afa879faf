// Games, the memory-mapped terminal, Digital Lab Sim, dialogs and notes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, type Student } from "./browser.ts";
import { review, story } from "./suite.ts";

/** Waits until the pixel is white. */
function whiteAt({ page }: Student, column: number, row: number) {
  const isWhite = ([column, row]: number[]) => {
    const pixel = document.querySelector("canvas")?.getContext("2d")?.getImageData(column, row, 1, 1).data;
    return pixel?.every((part) => part === 255);
  };
  return page.waitForFunction(isWhite, [column, row]);
}

story("a game answers a key", async (student) => {
  await student.menu("Examples", "catch.s");
  await student.press("Run");
  await student.sees("#keys-note", "Your keys go to the program");
  await student.page.keyboard.type("aaaaaaaaaaaa");
  await whiteAt(student, 0, 15);
  await student.page.keyboard.press("q");
  await student.reaches("ended");
  assert.match(await student.text("#output"), /Caught: \d/);

  await student.menu("Examples", "snake.c");
  await student.press("Run");
  await student.sees("#keys-note", "Your keys go to the program");
  await student.page.keyboard.press("s");
  await student.press("Pause");
  await student.reaches("paused");
  await review(student, "game");
});

story("a case can give a game keys, and expect a picture", async (student) => {
  const names = ["catch.s", "catch.toml", "catch.out", "catch.png"];
  await student.load(Object.fromEntries(names.map((name) => [name, readFileSync(join(ROOT, "examples/games", name))])));
  await student.press("Test");
  await student.sees("#tests-panel", "1 of 1 test passed");
});

story("the terminal echoes keys, and the keypad lights a digit", async (student) => {
  const text = `main: lui $s0, 0xffff
    key:  lw $t0, 0($s0)
          beqz $t0, key
          lw $t0, 4($s0)
          sw $t0, 12($s0)
          li $t0, 1
    pad:  sb $t0, 18($s0)
          lbu $t1, 20($s0)
          bne $t1, 0x41, pad
          li $t0, 0x5b
          sb $t0, 16($s0)`;
  await student.load({ "io.s": text });
  await student.press("Run");
  await student.sees("#keys-note", "Your keys go to the program");
  await student.page.keyboard.press("x");
  await student.sees("#screen", "x");
  await student.press("2");
  await student.page.getByRole("img", { name: "Digits: blank, 2" }).waitFor();
  await review(student, "lab");
});

story("dialogs ask and tell, and a note sounds", async (student) => {
  const text = `.data
    ask: .asciiz "How many?"
    .text
    main: la $a0, ask
          li $v0, 51
          syscall
          addi $a1, $a0, 1
          la $a0, ask
          li $v0, 56
          syscall
          li $a0, 69
          li $a1, 50
          li $v0, 33
          syscall`;
  await student.page.evaluate(() => {
    OscillatorNode.prototype.start = OscillatorNode.prototype.stop = function (this: OscillatorNode) {
      document.body.dataset.hertz = String(this.frequency.value);
    };
  });
  await student.load({ "dialog.s": text });
  await student.press("Run");
  await student.page.getByLabel("How many?").fill("41");
  await review(student, "dialog");
  await student.press("OK");
  await student.sees("dialog[open]", "How many?42");
  await student.page.keyboard.press("Enter");
  await student.sees("body[data-hertz='440'][data-phase=ended]");
});
