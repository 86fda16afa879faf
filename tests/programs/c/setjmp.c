/* longjmp against each thing that the optimiser assumes of a call. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static jmp_buf top, *handler;
static int counter, stage, table[4];

static void leave_if(int condition, int value) {
    if (condition)
        longjmp(top, value);
}

/* A global that a loop could keep in a register, and stores that later ones seem to make dead. */
static void count(int limit) {
    for (;;) {
        counter++;
        stage = 1;
        leave_if(counter == limit, 7);
        stage = 2;
    }
}

static void globals(void) {
    if (setjmp(top) == 0)
        count(10);
    printf("%d %d\n", counter, stage);
}

/* Fills the saved registers before it jumps. */
static double deep(int n, double x) {
    int a = n * 3, b = n * 5, c = n * 7, d = n ^ 9;
    double y = x * 2, z = x + 3;
    leave_if(n == 0, 0);
    return deep(n - 1, x + 1) * y + z + a * b + c * d;
}

static int protect(int n) {
    volatile double result = 1.5;
    int code = setjmp(top);
    if (code == 0)
        result = deep(n, 1);
    return code + (int)(result * 2);
}

static void registers(int n) {
    int a = n + 1, b = n * n, c = n - 7, d = n << 3;
    double x = n / 4.0, y = n * 1.25;
    for (int i = 0; i < 3; i++) {
        a += protect(i + 2);
        b += a, c += b, d += c, x += y, y += 1;
    }
    printf("%d %d %d %d %d %d\n", a, b, c, d, (int)x, (int)y);
}

static void nothing(void) {}

static int fails(int value) {
    void (*volatile call)(void) = nothing;
    call();
    longjmp(*handler, value);
}

/* Handlers nest, and the variable that a cut call would have set keeps its value. */
static int nested(int depth) {
    jmp_buf here, *outer = handler;
    int kept = depth * 11;
    handler = &here;
    switch (setjmp(here)) {
    case 0: kept = depth ? nested(depth - 1) : fails(1); break;
    case 1:
        printf("caught at %d, %d\n", depth, kept);
        handler = outer;
        if (depth < 2)
            longjmp(*handler, 1);
    }
    handler = outer;
    return kept;
}

static void sites(void) {
    jmp_buf first, second, copy;
    volatile int turns = 0;
    if (setjmp(first))
        printf("first ");
    if (turns == 0) {
        if (setjmp(second))
            printf("second ");
    }
    memcpy(copy, turns % 2 ? first : second, sizeof copy);
    if (++turns < 3)
        longjmp(copy, 1);
    printf("%d\n", turns);
}

struct big {
    int words[30];
};

static struct big arguments(struct big big, int count, ...) {
    va_list list;
    va_start(list, count);
    while (count--)
        big.words[0] += (int)va_arg(list, double);
    va_end(list);
    leave_if(big.words[0] > 10, big.words[0] + big.words[29]);
    return big;
}

static int compare(const void *a, const void *b) {
    leave_if(*(const int *)a == 3 || *(const int *)b == 3, 3);
    return *(const int *)a - *(const int *)b;
}

static void fill(int row[], int n) {
    for (int i = 0; i < 200; i++)
        row[i] = n + i;
    table[n % 4] += row[199];
    leave_if(n % 2, 1);
}

static void catch_fill(int row[], int n) {
    if (!setjmp(top))
        fill(row, n);
}

/* On the heap, these arrays would overflow SPIM's. */
static int arrays(int n) {
    int row[200];
    catch_fill(row, n);
    return row[1];
}

int main(void) {
    static struct big big = {.words[29] = 100};
    int numbers[] = {5, 4, 3, 2, 1}, total = 0;
    globals();
    registers(counter);
    printf("%d\n", nested(3));
    sites();
    int code = setjmp(top);
    if (code == 0)
        for (;;)
            big = arguments(big, 3, 1.0, 1.0, 2.0);
    printf("%d %d\n", code, big.words[0]);
    if (code != 3)
        qsort(numbers, 5, sizeof *numbers, compare);
    for (int n = 0; n < 1200; n++)
        total += arrays(n);
    printf("%d %d\n", total, table[3]);
    return 0;
}
