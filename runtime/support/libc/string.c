/* Measuring, copying and comparing strings. */
#include <string.h>

size_t strlen(const char *text) {
    const char *end = text;
    while (*end)
        end++;
    return (size_t)(end - text);
}

size_t strnlen(const char *text, size_t most) {
    size_t length = 0;
    while (length != most && text[length])
        length++;
    return length;
}

char *strcpy(char *to, const char *from) {
    for (char *next = to; (*next = *from) != 0; next++)
        from++;
    return to;
}

char *strncpy(char *to, const char *from, size_t size) {
    for (size_t index = 0; index != size; index++)
        to[index] = *from ? *from++ : 0;
    return to;
}

char *strcat(char *to, const char *from) {
    strcpy(to + strlen(to), from);
    return to;
}

char *strncat(char *to, const char *from, size_t most) {
    char *next = to + strlen(to);
    for (; most && *from; most--)
        *next++ = *from++;
    *next = 0;
    return to;
}

int strcmp(const char *left, const char *right) {
    const unsigned char *a = (const unsigned char *)left, *b = (const unsigned char *)right;
    while (*a == *b && *a)
        a++, b++;
    return *a - *b;
}

int strncmp(const char *left, const char *right, size_t most) {
    for (; most; most--, left++, right++)
        if (*left != *right || !*left)
            return (unsigned char)*left - (unsigned char)*right;
    return 0;
}

int strcoll(const char *left, const char *right) {
    return strcmp(left, right);
}

size_t strxfrm(char *to, const char *from, size_t size) {
    size_t length = strlen(from);
    if (length < size)
        strcpy(to, from);
    return length;
}

char *strchr(const char *text, int byte) {
    for (; *text != (char)byte; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

char *strrchr(const char *text, int byte) {
    const char *last = NULL;
    do {
        if (*text == (char)byte)
            last = text;
    } while (*text++);
    return (char *)last;
}
