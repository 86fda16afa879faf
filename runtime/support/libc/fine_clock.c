/* The time to the millisecond. Where `time` gives -1 these fail, and give the start of 1970. */
#include <errno.h>
#include <limits.h>
#include <sys/time.h>

int clock_gettime(int which, struct timespec *to) {
    time_t seconds = time(NULL);
    *to = (struct timespec){0, 0};
    if (seconds < 0) {
        errno = ENOSYS;
        return -1;
    }
    /* The low bits of the milliseconds are enough to tell how far they are past that second. */
    unsigned start = (unsigned)seconds * 1000;
    int past = (int)(((unsigned)__builtin_hirc_milliseconds() - start) & INT_MAX);
    if (which == CLOCK_PROCESS_CPUTIME_ID)
        seconds = 0, past = (int)(clock() / (CLOCKS_PER_SEC / 1000));
    *to = (struct timespec){seconds + past / 1000, past % 1000 * 1000000L};
    return 0;
}

int timespec_get(struct timespec *to, int base) {
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, to) == 0 ? base : 0;
}

int gettimeofday(struct timeval *to, void *zone) {
    struct timespec now;
    int status = clock_gettime(CLOCK_REALTIME, &now);
    if (to)
        *to = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
    if (zone)
        *(struct timezone *)zone = (struct timezone){0, 0};
    return status;
}
