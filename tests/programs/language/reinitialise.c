/* A later initialiser overrides an earlier one, and a union forgets every member but the last. */
#include <stdio.h>

struct point { int x, y; };
union either { struct point a, b; char text[8]; unsigned low : 4; int whole; };
struct holder { union either u; int after; };
struct nested { union { struct { union either inner; int n; }; int words[3]; }; };
struct line { struct point from; char name[4]; };
struct tail { int n; int rest[]; };

#define CASES(storage)                                                                       \
    storage struct holder other = { .u.a.y = 9, .after = 4, .u.b.x = 2 };                    \
    storage struct holder same = { .u.a.y = 9, .u.a.x = 2 };                                 \
    storage struct holder back = { .u.a.y = 9, .u.b.x = 1, .u.a.x = 2 };                     \
    storage struct holder first = { .u.b.y = 9, .u = 3 };                                    \
    storage struct holder letter = { .u.text = "abcdefg", .u.text[1] = 'x' };                \
    storage struct holder bits = { .u.a = { -1, -1 }, .u.low = 5 };                          \
    storage struct holder braces = { .u.a.y = 9, .u = { .a.x = 1 } };                        \
    storage struct holder literal = { .u = (union either){ .b = { 1, 2 } }, .u.b.x = 5 };    \
    storage struct holder switched = { .u = (union either){ .b = { 1, 2 } }, .u.a.x = 5 };   \
    storage union either top = { .a.y = 7, .whole = 1 };                                     \
    storage struct nested deep = { .inner.a.y = 1, .n = 2, .inner.b.x = 3 };                 \
    storage struct nested outer = { .inner.a.y = 1, .n = 2, .words[0] = 3 };                 \
    storage union either row[3] = { [0 ... 2] = { .b = { 1, 2 } }, [1].b.x = 5, [2].a.x = 6 }; \
    storage struct point kept[3] = { [1].y = 7, [0].y = 4, [0 ... 2] = 1 };                  \
    storage struct point goes_on[4] = { [0 ... 2] = 1, 2, 3 };                               \
    storage struct line shorter = { .name = "abc", .from.y = 3, .name = "z", .from = 8 };    \
    storage int grid[2][2] = { { 1, 2 }, { 3, 4 }, [0] = { 5 }, [1][0] = 6 };                \
    SHOW(other) SHOW(same) SHOW(back) SHOW(first) SHOW(letter) SHOW(braces) SHOW(literal)    \
    SHOW(switched) SHOW(deep) SHOW(outer) SHOW(kept) SHOW(goes_on) SHOW(shorter) SHOW(grid)  \
    SHOW(row)                                                                                \
    printf("%u %d\n", bits.u.low, top.whole);

#define SHOW(object) show(#object, &object, sizeof object);

static void show(const char *name, const void *object, unsigned size) {
    printf("%s:", name);
    for (const int *word = object; size; size -= sizeof *word)
        printf(" %d", *word++);
    printf("\n");
}

static void statics(void) { CASES(static) }
static void locals(void) { CASES(auto) }

struct tail flexible = { .rest = { 1, 2, 3 }, .rest = { 4, [2] = 5 } };

int main(void) {
    statics();
    locals();
    struct point p = { 1, 2 };
    struct line part = { .from = p, .from.x = 5 };
    SHOW(part)
    printf("%d %d %d\n", flexible.rest[0], flexible.rest[1], flexible.rest[2]);
    return 0;
}
