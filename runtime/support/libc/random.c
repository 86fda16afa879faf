/* The other generators of POSIX, with the numbers that they give on Linux. */
#include <hirc/extras.h>
#include <stdlib.h>

long random(void) { return rand(); }
void srandom(unsigned seed) { srand(seed); }

/* Three steps of a linear congruential generator give 11, 10 and 10 bits. */
int rand_r(unsigned *seed) {
    unsigned value = 0;
    for (int step = 0; step < 3; step++) {
        *seed = *seed * 1103515245 + 12345;
        value = value << 10 ^ (*seed >> 16) % (step ? 1024 : 2048);
    }
    return (int)value;
}

static unsigned long long state;

static unsigned long long next_48_bits(void) {
    return state = (state * 0x5deece66d + 11) & 0xffffffffffff;
}

void srand48(long seed) { state = (unsigned long long)(unsigned)seed << 16 | 0x330e; }
double drand48(void) { return (double)next_48_bits() * 0x1p-48; }
long lrand48(void) { return (long)(next_48_bits() >> 17); }
long mrand48(void) { return (int)(next_48_bits() >> 16); }
