/* A large structure is passed as one block, wherever o32 puts it among the arguments. */
#include <stdarg.h>
#include <stdio.h>

struct table { int cell[2000]; } table;
struct text { char letters[67]; };
struct reals { double value[9]; };
struct __attribute__((packed)) odd { char pad; struct text text; } odd = { 0, { "packed" } };

int pick(struct table copy, int i) {
    table.cell[i]++;
    return copy.cell[i]++ + copy.cell[0] + copy.cell[1999];
}

int mixed(double d, struct text t, char c, struct reals r, long long n) {
    return (int)(d + r.value[0] + r.value[8] + n) + t.letters[0] + t.letters[66] + c;
}

int aligned(int first, struct reals r) { return first + (int)r.value[0] + (int)r.value[1]; }

struct table doubled(int i, struct table t) {
    t.cell[i] *= 2;
    return t;
}

int depth(struct text t, int n) {
    t.letters[0]++;
    return n ? depth(t, n - 1) : t.letters[0];
}

int rest(struct text named, ...) {
    va_list args;
    va_start(args, named);
    int sum = named.letters[1] + va_arg(args, int);
    sum += (int)va_arg(args, struct reals).value[8];
    sum += va_arg(args, struct text).letters[2];
    sum += va_arg(args, int);
    va_end(args);
    return sum;
}

int ignores(struct table t, int n) { return n; }

int main(void) {
    struct text text = { "abc" };
    struct reals reals = { { 1, 2, [8] = 30 } };
    int (*pointer)(struct table, int) = pick;
    table.cell[0] = 100, table.cell[9] = 4, table.cell[1999] = 2000;
    text.letters[66] = 5;

    printf("%d\n", pick(table, 9));
    printf("%d\n", pointer(table, 9));
    printf("%d %d\n", mixed(0.5, text, 3, reals, 1000), aligned(7, reals));
    table = doubled(9, doubled(9, table));
    printf("%d %d\n", table.cell[9], ignores(table, 8));
    printf("%d %d\n", depth(text, 3), depth(odd.text, 0));
    printf("%d %s\n", rest(text, 1000, reals, odd.text, 20000), text.letters);
    return 0;
}
