"""Generated inputs for compile_speed.py. A shape is a function from a size to a source file.

Each module holds the shapes that strain one part of hirc. A shape's text must grow in line with
its size, and its results must depend on the input, so that the optimiser cannot drop the work.
"""

from . import assembly, back_end, courses, front_end, optimiser, ordinary
from .shape import SHAPES, Shape

__all__ = [
    "SHAPES",
    "Shape",
    "assembly",
    "back_end",
    "courses",
    "front_end",
    "optimiser",
    "ordinary",
]
