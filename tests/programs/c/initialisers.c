/* Designators, compound literals, and addresses in static data. */
#include <stdio.h>

enum colour { RED, GREEN = 5, BLUE, COLOURS };
struct point { int x, y; };
struct shape { const char *name; struct point at[2]; char code[4]; };

static int squares[] = {[1] = 1, 4, [GREEN] = 25};
static int *third = &squares[2], *end = squares + sizeof squares / sizeof *squares;
static struct shape shapes[COLOURS] = {
    [BLUE] = {"sea", .at[1].y = 9, "abc"},
    [RED] = {.code = {'r'}, .name = &"a rose"[2], .at = {{1, 2}}},
};
static const int *height = &shapes[BLUE].at[1].y;
static struct point *origin = &(struct point){.y = -1};

static int counter(void) {
    static int count = 10;
    return count++;
}

static int sum(const int *numbers, int count) {
    return count ? *numbers + sum(numbers + 1, count - 1) : 0;
}

int main(void) {
    printf("%d %d %d %d %d\n", *third, (int)(end - squares), *height, origin->x, origin->y);
    printf("%s %s %s %d\n", shapes[RED].name, shapes[RED].code, shapes[BLUE].code, !shapes[1].name);
    for (int round = 0; round < 2; round++) {
        int grid[3][3] = {{counter()}, [2] = {[1] = round, 7}};
        char text[8] = "hi";
        struct point points[] = {{.y = round}, [2].x = 3};
        printf("%d %d %d %d\n", sum(grid[0], 3), sum(grid[2], 3), text[7], points[1].x + points[2].x);
        grid[0][2] = points[1].x = text[7] = 99;
    }
    printf("%d\n", sum((int[]){1, 2, counter()}, 3));
    return 0;
}
