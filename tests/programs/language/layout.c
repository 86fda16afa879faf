// Bit-fields, packing and structures by value, against the layout of mipsel GCC.
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

struct Mixed { char c; int a : 3; unsigned b : 30; short : 0; _Bool f : 1; long long w : 40; };
struct Gap { char c; int : 0; char d; unsigned : 5; };
struct __attribute__((packed)) Header { char tag; int size; short parts[3]; double scale; };
#pragma pack(push, 2)
struct Even { char c; int i; struct { int x; } inner; };
#pragma pack(1)
struct Tight { unsigned a : 3; int b : 31; char c : 7; int : 0; long long d : 35; _Bool e : 1; };
#pragma pack(pop)
typedef void Nothing;
struct Three { char a, b, c; };
struct Wide { int i; double d; };
struct Tail { int count; short items[]; };

struct Mixed fixed = { 'x', -3, 0x2AAAAAAA, 1, -0x1234567890 / 16 };
struct Header header = { 1, 0x01020304, { 5, 6, 7 }, 2.5 };
struct Tight tight[2] = { { 5, -0x12345678, -9, 0x321000123, 1 } };
char odd = 1;
struct __attribute__((packed)) { const char *text; char end; } label = { "label" };
struct Tail tail = { 2, { 8, 9 } };

void dump(const void *object, int size) {
    for (int i = 0; i < size; i++)
        printf("%d ", ((const unsigned char *)object)[i]);
    puts("");
}

struct Three rotate(struct Three t) { return (struct Three){ t.b, t.c, t.a }; }

int total(int count, ...) {
    va_list list;
    va_start(list, count);
    struct Wide wide = va_arg(list, struct Wide);
    struct Three three = va_arg(list, struct Three);
    count += wide.i + (int)wide.d + three.c + (int)va_arg(list, long long);
    va_end(list);
    return count;
}

int main(Nothing) {
    printf("%d %d %d %d\n", (int)sizeof(struct Mixed), (int)sizeof(struct Gap), (int)sizeof header, (int)sizeof(struct Even));
    printf("%d %d\n", (int)offsetof(struct Header, parts[2]), (int)(size_t)&((struct Even *)0)->inner.x);
    dump(&fixed, sizeof fixed);
    dump(&header, sizeof header);

    struct Mixed m = { .a = 3 };
    printf("%d ", m.a = 5);
    printf("%d ", m.a--);
    printf("%d ", --m.a);
    printf("%d %d ", m.b - 1 < 0, (m.b = -1) > -1);
    m.f = 4;
    m.w = fixed.w * 2;
    printf("%d %d %d\n", m.a, m.f, (int)(m.w >> 20));

    struct Header copies[2] = { header, { .size = 9 } };
    for (int i = 0; i < 2; i++) {
        copies[i].size += 1;
        copies[i].parts[i]++;
        copies[i].scale *= 2;
        printf("%d %d %d\n", copies[i].size, copies[i].parts[i], (int)copies[i].scale);
    }
    struct Even evens[2] = { { 1, 2, { 3 } } };
    evens[1].inner = evens[0].inner;
    printf("%d %d\n", evens[1].inner.x, tail.items[1]);

    puts(label.text + odd);
    tight[1] = tight[0];
    printf("%d ", tight[1].b += tight[1].c--);
    printf("%d\n", (int)((tight[1].d = -tight[0].d) >> 8));
    dump(tight, sizeof tight);

    struct Three threes[2] = { { 1, 2, 3 }, { 4, 5, 6 } };
    threes[1] = rotate(rotate(threes[1]));
    printf("%d %d\n", threes[1].a, rotate(threes[0]).c);
    printf("%d\n", total(1, (struct Wide){ 20, 300.5 }, threes[0], 4000LL));
}
