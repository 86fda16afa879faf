/* Classes of ASCII characters. Any other value is in no class. */
#include <ctype.h>

/* A character in a class gives that class's bit in glibc's table, as programs may print it. */
enum {
    BLANK = 1, CNTRL = 2, PUNCT = 4, ALNUM = 8,
    UPPER = 1 << 8, LOWER = 1 << 9, ALPHA = 1 << 10, DIGIT = 1 << 11,
    XDIGIT = 1 << 12, WHITE = 1 << 13, PRINT = 1 << 14, GRAPH = 1 << 15
};

static int between(int c, unsigned first, unsigned last) {
    return (unsigned)c - first <= last - first;
}

int isascii(int c) { return between(c, 0, 127); }
int isdigit(int c) { return between(c, '0', '9') ? DIGIT : 0; }
int islower(int c) { return between(c, 'a', 'z') ? LOWER : 0; }
int isupper(int c) { return between(c, 'A', 'Z') ? UPPER : 0; }
int isprint(int c) { return between(c, ' ', '~') ? PRINT : 0; }
int isgraph(int c) { return between(c, '!', '~') ? GRAPH : 0; }
int isalpha(int c) { return islower(c | 0x20) ? ALPHA : 0; }
int isalnum(int c) { return isalpha(c) || isdigit(c) ? ALNUM : 0; }
int isxdigit(int c) { return isdigit(c) || between(c | 0x20, 'a', 'f') ? XDIGIT : 0; }
int isblank(int c) { return c == ' ' || c == '\t' ? BLANK : 0; }
int isspace(int c) { return c == ' ' || between(c, '\t', '\r') ? WHITE : 0; }
int iscntrl(int c) { return isascii(c) && !isprint(c) ? CNTRL : 0; }
int ispunct(int c) { return isgraph(c) && !isalnum(c) ? PUNCT : 0; }

/* As in glibc, a negative `char` comes back as the same byte without a sign. -1 is EOF, and stays. */
static int unchanged(int c) { return between(c, -128U, -2U) ? c + 256 : c; }

int tolower(int c) { return isupper(c) ? c + ('a' - 'A') : unchanged(c); }
int toupper(int c) { return islower(c) ? c - ('a' - 'A') : unchanged(c); }
