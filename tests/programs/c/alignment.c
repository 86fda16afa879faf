/* _Alignas, the attribute `aligned`, and packed enumerations. */
#include <stdalign.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define ALIGNED(n) __attribute__((aligned(n)))

typedef int wide_int ALIGNED(16);
typedef int loose_int ALIGNED(1);
typedef char line[32] ALIGNED(32);

struct members { char a; alignas(8) char b; short c ALIGNED(16); alignas(double) char d[3]; };
struct ALIGNED(32) whole { int a; };
struct after { char a; } __attribute__((aligned));
struct by_type { char a; wide_int b; loose_int c; char d; loose_int e; };
struct __attribute__((packed)) tight { char a; int b ALIGNED(2); char c; int d; };
struct bits { char a; int b : 3 ALIGNED(8); int c : 3; };

enum __attribute__((packed)) tiny { A, B = 255 };
enum small { C = -1, D = 128 } __attribute__((__packed__));
enum huge { E = 5000000000 };

char first = 1;
alignas(64) char buffer[3] = {7};
char second = 2;
int numbers[5] ALIGNED(128);
struct whole wholes[2] = {{1}, {2}};
struct by_type mixed = {1, 2, 3, 4, 5};
char *inside = buffer + 1;

static int off(const void *address, unsigned align) {
    const void *volatile unknown = address;
    return (int)((uintptr_t)unknown % align);
}

static int sum(int values[], int n) { return n ? values[n - 1] + sum(values, n - 1) : 0; }
static struct whole twice(int pad, struct whole w) { return w.a = 2 * w.a + pad, w; }

static int locals(int n) {
    char pad[5] = {0};
    alignas(32) int values[3] = {1, 2, 3};
    wide_int one = n;
    line text = "text";
    alignas(64) char variable[n + 1];
    struct whole w = twice(1, wholes[1]);
    variable[n] = pad[4];
    int wrong = off(values, 32) + off(&one, 16) + off(text, 32) + off(variable, 64) + off(&w, 32);
    return 1000 * wrong + sum(values, 3) + one + w.a + variable[n] + (n ? locals(n - 1) : 0);
}

#define SHOW(type, member) \
    printf("%d %d %d\n", (int)sizeof(type), (int)alignof(type), (int)offsetof(type, member))

int main(void) {
    SHOW(struct members, d);
    SHOW(struct whole, a);
    SHOW(struct after, a);
    SHOW(struct by_type, e);
    SHOW(struct tight, d);
    SHOW(struct bits, a);
    printf("%d %d %d\n", (int)sizeof(enum tiny), (int)sizeof(enum small), (int)sizeof(enum huge));
    printf("%d %d\n", (int)__alignof__(numbers), (int)__alignof__(((struct tight *)0)->b));
    printf("%d %d %d %d\n", off(buffer, 64), off(numbers, 128), off(&wholes[1], 32), inside[-1]);
    enum tiny t = B;
    enum small s = C;
    *(loose_int *)((char *)numbers + 1) = 0x01020304;
    printf("%d %d %x %d\n", ++t, s, numbers[0], mixed.e + first + second + sum(numbers, 2));
    /* At -O2, a real constant lies just before the aligned data. */
    printf("%d\n", (int)(locals(2) * 1.01));
    return 0;
}
