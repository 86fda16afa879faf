"""What a shape is, and pieces to write one with."""

from collections.abc import Callable
from dataclasses import dataclass

Generator = Callable[[int], str]


@dataclass(frozen=True)
class Shape:
    generate: Generator
    size: int  # the smaller of the two sizes that are measured
    suffix: str  # `.s` is assembled and run; anything else is compiled at each level
    status: int  # how hirc should exit


SHAPES: dict[str, Shape] = {}


def shape(size: int, suffix: str = ".c", status: int = 0) -> Callable[[Generator], Generator]:
    """Adds a generator to `SHAPES`, under its own name."""

    def add(generate: Generator) -> Generator:
        if generate.__name__ in SHAPES:
            raise ValueError(f"two shapes are called {generate.__name__}")
        SHAPES[generate.__name__] = Shape(generate, size, suffix, status)
        return generate

    return add


def lines(count: int, line: Callable[[int], str]) -> str:
    """One line for each number from 0 up to the count."""
    return "".join(f"{line(i)}\n" for i in range(count))


def c_program(body: str, before: str = "") -> str:
    """A `main` that reads `x` and `y`, runs the body, and prints `s`."""
    return (
        f"int getchar(void), putchar(int);\n{before}"
        f"int main(void) {{\nint x = getchar(), y = getchar(), s = 0;\n{body}"
        "putchar(s);\nreturn 0;\n}\n"
    )
