// The examples in the menu: files of the repository's `examples` folder, which its tests run.

import bounds from "../../../../examples/bounds.c";
import euclid from "../../../../examples/euclid.infix";
import factC from "../../../../examples/fact.c";
import factHir from "../../../../examples/fact.hir";
import catchGame from "../../../../examples/games/catch.s";
import snake from "../../../../examples/games/snake.c";
import gcdInput from "../../../../examples/gcd.in";
import gcdOutput from "../../../../examples/gcd.out";
import gcd from "../../../../examples/gcd.s";
import greet from "../../../../examples/greet.s";
import hello from "../../../../examples/hello.nuiyap";
import larger from "../../../../examples/larger.simple";
import marks from "../../../../examples/marks.cpp";
import primes from "../../../../examples/primes.c";
import total from "../../../../examples/total.c";
import trial from "../../../../examples/trial.tinyc";
import words from "../../../../examples/words.c";
import { type Program, newProgram } from "./program.ts";

function example(name: string, files: Record<string, string>): Program {
  return newProgram(name, Object.entries(files).map(([name, text]) => ({ name, text })));
}

export const FIRST_EXAMPLE = example("Add up numbers", { "total.c": total });

/** By heading. */
export const EXAMPLES: Record<string, Program[]> = {
  C: [
    FIRST_EXAMPLE,
    example("Recursion", { "fact.c": factC }),
    example("An array of primes", { "primes.c": primes }),
    example("A bug to find", { "bounds.c": bounds }),
    example("Pointers and structures", { "words.c": words }),
  ],
  "C++": [example("References and streams", { "marks.cpp": marks })],
  "MIPS assembly": [
    example("Say hello", { "greet.s": greet }),
    example("A loop, with a test", { "gcd.s": gcd, "gcd.in": gcdInput, "gcd.out": gcdOutput }),
  ],
  Games: [example("Snake", { "snake.c": snake }), example("Catch", { "catch.s": catchGame })],
  "Course languages": [
    example("HIR", { "fact.hir": factHir }),
    example("TinyC", { "trial.tinyc": trial }),
    example("SIMPLE", { "larger.simple": larger }),
    example("Infix", { "euclid.infix": euclid }),
    example("NUIYAP", { "hello.nuiyap": hello }),
  ],
};

export const NEW_C = example("New C program", { "main.c": "#include <stdio.h>\n\nint main(void)\n{\n    \n    return 0;\n}\n" });

export const NEW_CPP = example("New C++ program", {
  "main.cpp": "#include <iostream>\nusing namespace std;\n\nint main()\n{\n    \n    return 0;\n}\n",
});

export const NEW_ASSEMBLY = example("New MIPS program", {
  "main.s": "        .data\n\n        .text\n        .globl  main\nmain:\n        \n        li      $v0, 10         # exit\n        syscall\n",
});
