/* SPIM has no clock, and C's way of saying so is -1. */
#include <time.h>

time_t time(time_t *to) {
    if (to)
        *to = -1;
    return -1;
}

clock_t clock(void) {
    return -1;
}

double difftime(time_t later, time_t earlier) {
    return (double)later - (double)earlier;
}
