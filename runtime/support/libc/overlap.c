/* In a checked build, the user's copies come here first, to see that their two sides are apart. */
#include <hirc/check.h>
#include <string.h>

static void keep_apart(const void *to, size_t written, const void *from, size_t read) {
    size_t ahead = (size_t)to - (size_t)from, behind = (size_t)from - (size_t)to;
    if (written && read && (ahead < read || behind < written)) {
        ARGUMENT(to);
        ARGUMENT(from);
        (void)REQUEST(OVERLAP);
    }
}

/* The bytes of a string that are read if no more than `most` are. */
static size_t bytes_read(const char *text, size_t most) {
    size_t length = strnlen(text, most);
    return length < most ? length + 1 : most;
}

/* Compilers copy a structure onto itself this way, so every library allows that. */
void *__hirc_checked_memcpy(void *to, const void *from, size_t length) {
    if (to != from)
        keep_apart(to, length, from, length);
    return memcpy(to, from, length);
}

char *__hirc_checked_strcpy(char *to, const char *from) {
    size_t size = strlen(from) + 1;
    keep_apart(to, size, from, size);
    return strcpy(to, from);
}

char *__hirc_checked_strncpy(char *to, const char *from, size_t size) {
    size_t read = bytes_read(from, size);
    keep_apart(to, read, from, read);
    return strncpy(to, from, size);
}

char *__hirc_checked_strcat(char *to, const char *from) {
    size_t size = strlen(from) + 1;
    keep_apart(to, strlen(to) + size, from, size);
    return strcat(to, from);
}

char *__hirc_checked_strncat(char *to, const char *from, size_t most) {
    keep_apart(to, strlen(to) + strnlen(from, most) + 1, from, bytes_read(from, most));
    return strncat(to, from, most);
}
