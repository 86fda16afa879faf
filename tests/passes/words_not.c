// with: tidy
#include <stdio.h>

unsigned big(unsigned char *p) { return p[3] | p[2] << 8 | p[1] << 16 | (unsigned)p[0] << 24; }

// The store may change the first byte after it has been read.
unsigned changed(unsigned char *p, unsigned char *q) {
    unsigned first = p[0];
    *q = 0;
    return first | p[1] << 8 | p[2] << 16 | (unsigned)p[3] << 24;
}
