// Division by constants, against division by the same numbers when the compiler cannot see them.
#include <limits.h>
#include <stdio.h>

int dividends[] = {0, 1, -1, 6, -6, 7, -7, 999, -1000, 65535, 1000002, 1000003, -1000003,
                   INT_MAX, INT_MAX - 1, INT_MIN, INT_MIN + 1};
int zero;
unsigned sum;

#define TRY(d)                                                                                    \
    for (int i = 0; i < 17; i++) {                                                                \
        int x = dividends[i], small = x & 32767, natural = x & INT_MAX, hidden = d + zero;        \
        unsigned u = x;                                                                           \
        if (x / d != x / hidden || x % d != x % hidden || u / d != u / hidden ||                  \
            u % d != u % hidden || small / d != small / hidden || natural % d != natural % hidden) \
            printf("%d and %d\n", x, d);                                                          \
        sum = sum * 31 + x / d + u % d;                                                           \
    }

int main(void) {
    scanf("%d", &zero);
    TRY(2) TRY(3) TRY(7) TRY(10) TRY(16) TRY(641) TRY(10000) TRY(1000003)
    TRY(1073741824) TRY(INT_MAX) TRY(-2) TRY(-7) TRY(-1000) TRY(INT_MIN)
    printf("%u\n", sum);
    return 0;
}
