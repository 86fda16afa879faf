// with: tidy
#include <stdio.h>

// Two numbers may both be true and share no bit.
void masked(int a, int b, int *p) {
    if (a & (b == 4))
        *p = 1;
}

// What passes is in two pieces.
void apart(int c, int *p) {
    if (c < 100 && c != 50)
        *p = 1;
}
