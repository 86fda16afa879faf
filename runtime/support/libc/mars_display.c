/* MARS's Bitmap Display: a word for each pixel, row after row. */
#include <mars.h>

enum { HEAP_START = 0x10040000, MAX_SIDE = 1024 };

static int width, height;

static volatile int *pixel_at(int column, int row) {
    return (volatile int *)HEAP_START + (row * width + column);
}

static int is_inside(int column, int row) {
    if (!width)
        __builtin_hirc_fail("call mars_open_display before using a pixel");
    return (unsigned)column < (unsigned)width && (unsigned)row < (unsigned)height;
}

void mars_open_display(int columns, int rows) {
    if (columns < 1 || columns > MAX_SIDE || rows < 1 || rows > MAX_SIDE)
        __builtin_hirc_fail("mars_open_display takes from 1 to 1024 pixels each way");
    unsigned size = (4U * (unsigned)(columns * rows) + 7) & ~7U;
    if ((unsigned)__builtin_hirc_sbrk(size) != HEAP_START)
        __builtin_hirc_fail("mars_open_display needs MARS or hirc's simulator, and a heap not yet used");
    width = columns;
    height = rows;
}

void mars_set_pixel(int column, int row, int colour) {
    if (is_inside(column, row))
        *pixel_at(column, row) = colour;
}

int mars_get_pixel(int column, int row) {
    return is_inside(column, row) ? *pixel_at(column, row) : 0;
}

void mars_fill(int column, int row, int columns, int rows, int colour) {
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++)
            mars_set_pixel(column + x, row + y, colour);
}
