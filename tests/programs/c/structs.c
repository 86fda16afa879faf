/* Layout, copies, and structs and unions passed and returned by value. */
#include <stddef.h>
#include <stdio.h>

struct padded { char tag; double value; short count; };
struct tiny { char a, b, c; };
struct list { int value; struct list *next; };
typedef struct { int x, y; } Point;
typedef struct { Point corners[2]; char name[6]; } Box;
union word { unsigned all; unsigned short halves[2]; struct { char first; }; };

static Point moved(Point point, int by) {
    point.x += by;
    return point;
}

static Box grown(int by, Box box) {
    box.corners[1] = moved(box.corners[1], by);
    box.name[0] = 'B';
    return box;
}

static struct tiny turned(struct tiny tiny, struct padded padded) {
    return (struct tiny){tiny.c, padded.tag, tiny.a};
}

int main(void) {
    printf("%d %d %d %d\n", (int)sizeof(struct padded), (int)offsetof(struct padded, count),
           (int)sizeof(struct tiny), (int)sizeof(Box));
    Box box = {{{1, 2}, {3, 4}}, "box"}, copy;
    copy = grown(10, grown(5, box));
    printf("%s %d %s %d\n", box.name, box.corners[1].x, copy.name, copy.corners[1].x);
    printf("%d\n", (copy.name[1] ? moved(box.corners[0], 7) : box.corners[1]).x);

    struct tiny tinies[2] = {{'a', 'b', 'c'}, {'d', 'e', 'f'}};
    tinies[1] = turned(tinies[1], (struct padded){'!', 0, 0});
    printf("%c%c%c%c\n", tinies[0].c, tinies[1].a, tinies[1].b, tinies[1].c);

    union word word = {0x41424344};
    word.halves[1]++;
    printf("%x %c\n", word.all, word.first);

    struct list last = {2, NULL}, first = {1, &last};
    first.next->value *= 21;
    printf("%d\n", last.value);
    return 0;
}
