/* MARS's keyboard, clock, random numbers and sound. */
#include <limits.h>
#include <mars.h>
#include <stdbool.h>
#include <time.h>

int mars_key(void) {
    int key = __builtin_hirc_key();
    if (key < MARS_NO_KEY)
        __builtin_hirc_fail("mars_key needs the keyboard of MARS, SPIM or hirc's simulator");
    return key;
}

int mars_wait_key(void) {
    int key;
    while ((key = mars_key()) == MARS_NO_KEY)
        continue;
    return key;
}

int mars_time(void) {
    static int start = -1;
    int now = __builtin_hirc_milliseconds();
    if (now < 0)
        __builtin_hirc_fail("mars_time needs a clock, and SPIM has none");
    if (start < 0)
        start = now;
    return (now - start) & INT_MAX;
}

void mars_sleep(int milliseconds) {
    if (__builtin_hirc_sleep(milliseconds < 0 ? 0 : milliseconds) < 0)
        __builtin_hirc_fail("mars_sleep needs a clock, and SPIM has none");
}

void mars_note(int pitch, int milliseconds, int instrument, int volume) {
    __builtin_hirc_note(pitch, milliseconds, instrument, volume);
}

/* MARS uses the generator that Java specifies: 48 bits of state, of which the top 31 are used. */
static const unsigned long long MULTIPLIER = 0x5deece66d;
static unsigned long long state;
static bool is_seeded;

static unsigned next_bits(void) {
    state = state * MULTIPLIER + 11;
    return (unsigned)(state >> 17) & INT_MAX;
}

void mars_seed(int seed) {
    state = (unsigned long long)seed ^ MULTIPLIER;
    is_seeded = true;
}

int mars_random(int bound) {
    if (bound <= 0)
        __builtin_hirc_fail("mars_random needs a bound above 0");
    if (!is_seeded)
        mars_seed(time(NULL) < 0 ? 0 : __builtin_hirc_milliseconds());
    unsigned count = (unsigned)bound, bits = next_bits();
    if (!(count & (count - 1)))
        return (int)((unsigned long long)count * bits >> 31);
    /* The last, partial run of `count` values would favour the small numbers. */
    while (bits - bits % count + (count - 1) > INT_MAX)
        bits = next_bits();
    return (int)(bits % count);
}
