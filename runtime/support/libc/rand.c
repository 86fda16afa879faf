/* Pseudo-random numbers: the additive generator x[n] = x[n - 3] + x[n - 31], seeded so that the
   numbers are those that the same program prints on Linux. */
#include <stdlib.h>

enum { LONG_LAG = 31, SHORT_LAG = 3, WARM_UP = 10 * LONG_LAG };

static unsigned history[LONG_LAG];
/* The places of x[n - 31] and x[n - 3]. They are equal only before seeding. */
static int oldest, recent;

static unsigned step(void) {
    unsigned value = history[oldest] += history[recent];
    oldest = oldest == LONG_LAG - 1 ? 0 : oldest + 1;
    recent = recent == LONG_LAG - 1 ? 0 : recent + 1;
    return value;
}

void srand(unsigned seed) {
    /* Park and Miller's generator fills the history, by Schrage's method so as not to overflow. */
    enum { FACTOR = 16807, QUOTIENT = RAND_MAX / FACTOR, REMAINDER = RAND_MAX % FACTOR };
    int value = seed ? (int)seed : 1;
    for (int index = 0; index < LONG_LAG; index++) {
        history[index] = (unsigned)value;
        value = FACTOR * (value % QUOTIENT) - REMAINDER * (value / QUOTIENT);
        if (value < 0)
            value += RAND_MAX;
    }
    oldest = SHORT_LAG;
    recent = 0;
    for (int count = 0; count < WARM_UP; count++)
        step();
}

int rand(void) {
    if (oldest == recent)
        srand(1);
    return (int)(step() >> 1);
}
