/* Function pointers, many arguments, and variable arguments. */
#include <stdarg.h>
#include <stdio.h>

typedef int operation(int, int);
struct pair { short low; int high; };

static int add(int a, int b) { return a + b; }
static inline int larger(int a, int b) { return a > b ? a : b; }
static operation *const operations[] = {add, &larger};

static operation *choose(int index) {
    return operations[index];
}

static double many(char a, double b, short c, long long d, float e, int f, double g) {
    return a + b * c + d * e - f / g;
}

static void show(const char *kinds, va_list list) {
    for (; *kinds; kinds++) {
        if (*kinds == 'i')
            printf("%d ", va_arg(list, int));
        else if (*kinds == 'l')
            printf("%lld ", va_arg(list, long long));
        else if (*kinds == 'd')
            printf("%d ", (int)(va_arg(list, double) * 100));
        else
            printf("%d ", va_arg(list, struct pair).high);
    }
    putchar('\n');
}

static void show_twice(const char *kinds, ...) {
    va_list list, again;
    va_start(list, kinds);
    va_copy(again, list);
    show(kinds, list);
    show(kinds, again);
    va_end(again);
    va_end(list);
}

int main(void) {
    int (*print)(const char *, ...) = printf;
    print("%d %d %d\n", choose(0)(3, 4), (*choose(1))(3, 4), choose(0) == add);
    print("%d\n", (int)many(1, 2.5, 4, 1000, 0.5f, 6, 0.25));
    show_twice("dilpid", 1.5, 'a', 1LL << 40, (struct pair){1, 2}, (short)-3, 0.25f);
    return 0;
}
