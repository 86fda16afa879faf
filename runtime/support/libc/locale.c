/* The "C" locale. Other names fail, as they do in glibc when no locale is installed. */
#include <limits.h>
#include <locale.h>
#include <string.h>

/* glibc has six more categories after LC_ALL. */
enum { LAST_CATEGORY = 12, UNKNOWN = CHAR_MAX };

char *setlocale(int category, const char *name) {
    if (category < 0 || category > LAST_CATEGORY)
        return NULL;
    /* The empty name asks the environment, which is empty. */
    return !name || !*name || !strcmp(name, "C") || !strcmp(name, "POSIX") ? "C" : NULL;
}

struct lconv *localeconv(void) {
    static struct lconv conventions = {
        ".",     "",      "",      "",      "",      "",      "",      "",
        "",      "",      UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN,
        UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN};
    return &conventions;
}
