/* What assembly from GCC and Clang calls when it was compiled against glibc's headers. */
#include <ctype.h>
#include <errno.h>
#include <hirc/foreign.h>
#include <string.h>

/* The macros of <ctype.h> index tables by any char, signed or not. They are filled on demand. */
enum { LEAST = -128, ENTRIES = 384 };

const unsigned short **__ctype_b_loc(void) {
    static unsigned short table[ENTRIES];
    static const unsigned short *origin;
    if (!origin) {
        for (int c = 0; c < 128; c++) {
            int classes = isblank(c) | iscntrl(c) | ispunct(c) | isalnum(c) | isupper(c) |
                          islower(c) | isalpha(c) | isdigit(c) | isxdigit(c) | isspace(c) |
                          isprint(c) | isgraph(c);
            table[c - LEAST] = (unsigned short)classes;
        }
        origin = table - LEAST;
    }
    return &origin;
}

struct mapping {
    const int *origin;
    int table[ENTRIES];
};

static const int **filled(struct mapping *mapping, int (*convert)(int)) {
    if (!mapping->origin) {
        for (int index = 0; index < ENTRIES; index++)
            mapping->table[index] = convert(index + LEAST);
        mapping->origin = mapping->table - LEAST;
    }
    return &mapping->origin;
}

const int **__ctype_tolower_loc(void) {
    static struct mapping lower;
    return filled(&lower, tolower);
}

const int **__ctype_toupper_loc(void) {
    static struct mapping upper;
    return filled(&upper, toupper);
}

int *__errno_location(void) {
    return &errno;
}

void __assert_fail(const char *condition, const char *file, unsigned line, const char *function) {
    fprintf(stderr, "%s:%u: %s: %s\n", file, line, function, condition);
    __builtin_hirc_fail("assertion failed");
}

char *stpcpy(char *to, const char *from) {
    return to + strlen(strcpy(to, from));
}

int bcmp(const void *left, const void *right, size_t length) {
    return memcmp(left, right, length);
}
