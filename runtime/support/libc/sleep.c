/* Waiting. SPIM cannot wait, so there the program just goes on. */
#include <errno.h>
#include <time.h>
#include <unistd.h>

enum { THOUSAND = 1000, LONGEST_SECONDS = 1000000 };

unsigned sleep(unsigned seconds) {
    for (; seconds > LONGEST_SECONDS; seconds -= LONGEST_SECONDS)
        __builtin_hirc_sleep(LONGEST_SECONDS * THOUSAND);
    __builtin_hirc_sleep((int)seconds * THOUSAND);
    return 0;
}

int usleep(useconds_t microseconds) {
    __builtin_hirc_sleep((int)(microseconds / THOUSAND + (microseconds % THOUSAND != 0)));
    return 0;
}

int nanosleep(const struct timespec *time, struct timespec *left) {
    (void)left;
    if (time->tv_sec < 0 || time->tv_nsec < 0 || time->tv_nsec / THOUSAND >= THOUSAND * THOUSAND) {
        errno = EINVAL;
        return -1;
    }
    sleep((unsigned)time->tv_sec);
    return usleep((useconds_t)time->tv_nsec / THOUSAND);
}
