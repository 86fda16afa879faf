/* An operand whose value takes no room, or is not needed, is still evaluated. */
#include <stdarg.h>
#include <stdio.h>

struct unit {};
struct box { int before; struct unit u, v; int after; };
struct wrapper { struct unit u; int none[0]; };

static int note(int n) {
    printf("%d ", n);
    return n;
}

static struct unit make(int n) {
    note(n);
    return (struct unit){};
}

static struct unit relay(struct unit u, int n) { return n ? make(n) : u; }

static void lists(int count, ...) {
    va_list lists[2];
    int i = 0;
    va_start(lists[i++], count);
    va_copy(lists[i++], lists[0]);
    va_end(lists[--i]);
    va_end(lists[--i]);
    note(i);
}

int main(void) {
    struct unit alone = make(1), row[2] = { make(2), make(3) };
    struct box box = { note(4), make(5), make(6), note(7) };
    struct wrapper wrapped = { .u = make(8) }, copy = (struct wrapper){ make(9) };
    struct { struct wrapper w; int n; } outer = { (struct wrapper){ make(10) }, 1 };
    (struct box){ .v = make(11) };
    alone = make(12);
    row[note(1)] = relay(make(13), 14);
    printf("| %d %d\n", box.after, outer.n);

    lists(0);
    int n = 2, grid[3][n];
    int (*rows)[n] = grid;
    __typeof__((int (*)[n + 1])grid) wide = 0;
    __typeof__(rows++) moved = rows;
    printf("| %d %d\n", (int)sizeof *wide, (int)(moved - grid));
    -note(1), note(2) + note(3), note(4) < note(5), (void)(grid + note(0));
    printf("| %.0s\n", note(6) ? "a" : "b");
    (void)wrapped, (void)copy, (void)alone;
    return 0;
}
