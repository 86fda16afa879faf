// Designators that override, braces that are left out, and ranges.
#include <stdio.h>

struct Point { int x, y; };
struct Shape { char name[4]; struct Point corners[2]; union { int whole; char bytes[4]; }; int last; };

#define SHAPES { \
    "abcd", 1, 2, 3, 4, 5, 6, \
    { .corners[1].y = 7, 8, 9, .name = "z", .corners[0] = { 1 }, .corners[0].y = 2 }, \
    [3].corners = { { 1, 2 }, { 3, 4 } }, [3].corners[1] = { .y = 5 }, [3].bytes[1] = 1, 2, \
    [2] = { { "xy" }, (struct Point){ 6, 7 }, .last = 8 } }

struct Shape fixed[] = SHAPES;
struct Point range[] = { [1 ... 3] = { 1, 2 }, { 3 }, [2].y = 9 };
int table[2][3] = { 1, 2, [1][1] = 3, 4 }, *pointers[] = { &table[1][2], table[1] + 1, (int[]){ 5 } };
const char *middle = "middle" + 3;
int distance = &table[1][2] - &table[1][0];

void show(const struct Shape *s) {
    printf("%d %d: %d %d %d %d %d %d\n", s->name[0], s->name[3], s->corners[0].x, s->corners[0].y,
           s->corners[1].x, s->corners[1].y, s->whole, s->last);
}

int main(void) {
    struct Shape local[] = SHAPES;
    for (int i = 0; i < sizeof fixed / sizeof *fixed; i++)
        show(fixed + i), show(local + i);
    for (int i = 0; i < sizeof range / sizeof *range; i++)
        printf("(%d %d)", range[i].x, range[i].y);
    printf(" %d %d %d %s %d\n", *pointers[0], *pointers[1], *pointers[2], middle, distance);

    struct Point p = { 1, 2 };
    p = (struct Point){ p.y, p.x };
    char text[] = "long enough to be copied", mixed[20] = { 1, 2, 3, 4, 5, 6, 7, p.x, 9, 10, 11, 12, 13, 14 };
    printf("%d %d %s %d %d %d\n", p.x, p.y, text, mixed[7], mixed[13], mixed[19]);
}
