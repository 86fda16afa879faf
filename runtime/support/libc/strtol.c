/* Strings to integers. */
#include <errno.h>
#include <hirc/scan.h>
#include <limits.h>
#include <stdlib.h>

/* Converts to the type whose greatest value is `most`. */
static widest convert(const char *text, char **end, int base, widest most, bool is_signed) {
    struct source source;
    struct integer number = {0, false, false};
    __hirc_open_source(&source, NULL, text);
    __hirc_skip_space(&source);
    if (base < 0 || base == 1 || base > 36)
        errno = EINVAL;
    else
        __hirc_read_integer(&source, base, &number);
    if (end)
        *end = (char *)text + source.valid;

    if (is_signed && number.negative)
        most++;
    if (!number.overflow && number.magnitude <= most)
        return signed_value(&number);
    errno = ERANGE;
    return most;
}

long strtol(const char *text, char **end, int base) {
    return (long)convert(text, end, base, LONG_MAX, true);
}

unsigned long strtoul(const char *text, char **end, int base) {
    return (unsigned long)convert(text, end, base, ULONG_MAX, false);
}

long long strtoll(const char *text, char **end, int base) {
    return (long long)convert(text, end, base, WIDEST_MAX / 2, true);
}

unsigned long long strtoull(const char *text, char **end, int base) {
    return convert(text, end, base, WIDEST_MAX, false);
}

long long atoll(const char *text) {
    return strtoll(text, NULL, 10);
}
