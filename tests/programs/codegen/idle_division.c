// The division is never reached with a divisor of 0. Were it done before the loop, its result would be
// whatever the last multiplication left, and a test of it would prove nothing about `n`.
#include <stdio.h>

unsigned mix(char *flags, int count, int x, int y, int n) {
    unsigned sum = 0;
    for (int i = 0; i < count; i++) {
        if (flags[i]) {
            if (n < (x & 255) / (y & 255))
                sum ^= i;
            else
                sum *= 3;
        }
        if (flags[i + 1] + 1000 < n)
            sum += i;
    }
    return sum;
}

unsigned (*volatile call_mix)(char *, int, int, int, int) = mix;
char flags[21];
volatile unsigned large = 2000000000, one = 1;
volatile unsigned long long product;

int main(void) {
    product = (unsigned long long)large * one;
    printf("%u\n", call_mix(flags, 20, 9, 0, 5000));
}
