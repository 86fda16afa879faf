// with: tidy
#include <stdio.h>

// The sum is cut to a byte by its store.
void add(unsigned char *p, unsigned char n) {
    unsigned char sum = *p + n;
    sum += 3;
    *p = sum;
}

// The hash never grows beyond 16 bits.
unsigned short hash(unsigned char *p, int n) {
    unsigned short h = 0;
    while (n--)
        h = (h >> 1) ^ *p++;
    return h;
}
