// with: tidy
#include <stdio.h>

// Both masks are needed anyway.
int parity(int x, int y, int *p) {
    p[0] = x & 1;
    p[1] = y & 1;
    return (x & 1) ^ (y & 1);
}
