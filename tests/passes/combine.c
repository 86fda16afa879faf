// with: tidy
#include <stdio.h>

int parity(int x, int y) { return (x & 1) ^ (y & 1); }

int second(int *table, unsigned x) { return table[(x >> 8) & 255]; }

void odd(int x, int *p) {
    if (x % 2 == 1)
        *p = 1;
}
