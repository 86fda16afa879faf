/* SPIM has no clock, and C's way of saying so is -1. */
#include <limits.h>
#include <time.h>

/* The clock of `hirc test` starts in 1970. It counts as none, so that a test's output never varies. */
enum { FIRST_REAL_TIME = 1000000000 };

time_t time(time_t *to) {
    time_t now = __builtin_hirc_seconds();
    if (now < FIRST_REAL_TIME)
        now = -1;
    if (to)
        *to = now;
    return now;
}

/* The real time since the first call: no simulator measures the processor's. */
clock_t clock(void) {
    static int start = -1;
    if (start < 0 && time(NULL) < 0)
        return -1;
    int now = __builtin_hirc_milliseconds();
    if (start < 0)
        start = now;
    return (clock_t)((unsigned)((now - start) & INT_MAX) * (CLOCKS_PER_SEC / 1000));
}

double difftime(time_t later, time_t earlier) {
    return (double)later - (double)earlier;
}
