/* What POSIX and glibc add to <string.h>, <ctype.h>, <stdlib.h> and <time.h>. */
#include <errno.h>
#include <hirc/extras.h>
#include <stdlib.h>
#include <string.h>

void bzero(void *to, size_t length) { memset(to, 0, length); }
void bcopy(const void *from, void *to, size_t length) { memmove(to, from, length); }
char *index(const char *text, int byte) { return strchr(text, byte); }
char *rindex(const char *text, int byte) { return strrchr(text, byte); }
int toascii(int c) { return c & 0x7f; }

void *mempcpy(void *to, const void *from, size_t length) {
    return (char *)memcpy(to, from, length) + length;
}

void *memccpy(void *to, const void *from, int last, size_t length) {
    const char *found = memchr(from, last, length);
    void *end = mempcpy(to, from, found ? (size_t)(found + 1 - (const char *)from) : length);
    return found ? end : NULL;
}

void *memrchr(const void *block, int byte, size_t length) {
    while (length--)
        if (((const char *)block)[length] == (char)byte)
            return (char *)block + length;
    return NULL;
}

char *stpncpy(char *to, const char *from, size_t length) {
    return strncpy(to, from, length) + strnlen(from, length);
}

char *strsep(char **rest, const char *separators) {
    char *start = *rest, *end = start ? strpbrk(start, separators) : NULL;
    if (end)
        *end++ = 0;
    *rest = end;
    return start;
}

char *strcasestr(const char *text, const char *wanted) {
    size_t length = strlen(wanted);
    do
        if (!strncasecmp(text, wanted, length))
            return (char *)text;
    while (*text++);
    return NULL;
}

void *reallocarray(void *block, size_t count, size_t size) {
    if (!size || count <= (size_t)-1 / size)
        return realloc(block, count * size);
    errno = ENOMEM;
    return NULL;
}

struct tm *localtime_r(const time_t *seconds, struct tm *to) { return gmtime_r(seconds, to); }
char *asctime_r(const struct tm *date, char *to) { return strcpy(to, asctime(date)); }
char *ctime_r(const time_t *seconds, char *to) { return strcpy(to, ctime(seconds)); }
