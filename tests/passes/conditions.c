// with: tidy loads
#include <stdio.h>

void digit(int c, int *p) {
    if (c >= '0' && c <= '9')
        *p = 1;
}

void either(int a, int b, int *p) {
    if ((a == 3) | (b == 4))
        *p = 1;
}

void wide(long long a, long long b, int *p) {
    if (a < b)
        *p = 1;
}

// The test that keeps the loop going comes first.
int digits(unsigned char *p) {
    for (;; p++) {
        if (*p == ',')
            return 1;
        if (*p < '0' || *p > '9')
            return 0;
    }
}
