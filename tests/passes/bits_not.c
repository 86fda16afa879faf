// with: tidy
#include <stdio.h>

// The carry out of the byte would be shifted back into it.
int average(unsigned char *p) {
    unsigned char sum = p[0] + p[1];
    return sum / 2u;
}
