// Each loop's counter steps over its end and wraps before it meets it. The other counter goes twice as
// fast and would get to its own end sooner, so it cannot take over the test.
#include <stdio.h>

volatile unsigned seed = 1;

int main(void) {
    unsigned hash = seed, fast = seed;
    for (unsigned i = 0; i != 16384; i += 24576) {
        hash = hash * 31 ^ fast;
        fast += 49152;
    }
    printf("%u\n", hash);

    for (unsigned i = 16384; i != 0; i -= 24576) {
        hash = hash * 31 ^ fast;
        fast += 49152;
    }
    printf("%u\n", hash);
}
