/* Blocks of memory, a word at a time where their alignment allows. */
#include <string.h>

static int aligned(size_t address) {
    return address % 4 == 0;
}

/* It goes forwards, which memmove relies on. */
void *memcpy(void *to, const void *from, size_t length) {
    char *next = to, *end = next + length;
    const char *source = from;
    if (aligned((size_t)to ^ (size_t)from) && length >= 4) {
        while (!aligned((size_t)next))
            *next++ = *source++;
        for (char *stop = next + ((end - next) & -16); next != stop; next += 16, source += 16) {
            unsigned *words = (unsigned *)next;
            const unsigned *given = (const unsigned *)source;
            words[0] = given[0], words[1] = given[1], words[2] = given[2], words[3] = given[3];
        }
        for (char *stop = next + ((end - next) & -4); next != stop; next += 4, source += 4)
            *(unsigned *)next = *(const unsigned *)source;
    }
    while (next != end)
        *next++ = *source++;
    return to;
}

void *memmove(void *to, const void *from, size_t length) {
    if ((size_t)to - (size_t)from >= length)
        return memcpy(to, from, length);
    char *start = to;
    const char *source = from;
    if (aligned((size_t)to | (size_t)from | length))
        for (; length; length -= 4)
            *(unsigned *)(start + length - 4) = *(const unsigned *)(source + length - 4);
    for (; length; length--)
        start[length - 1] = source[length - 1];
    return to;
}

void *memset(void *to, int byte, size_t length) {
    char *next = to, *end = next + length;
    if (length >= 4) {
        while (!aligned((size_t)next))
            *next++ = (char)byte;
        unsigned word = (unsigned char)byte * 0x01010101U;
        for (char *stop = next + ((end - next) & -32); next != stop; next += 32) {
            unsigned *words = (unsigned *)next;
            words[0] = words[1] = words[2] = words[3] = word;
            words[4] = words[5] = words[6] = words[7] = word;
        }
        for (char *stop = next + ((end - next) & -4); next != stop; next += 4)
            *(unsigned *)next = word;
    }
    while (next != end)
        *next++ = (char)byte;
    return to;
}

int memcmp(const void *left, const void *right, size_t length) {
    const unsigned char *a = left, *b = right;
    for (const unsigned char *end = a + length; a != end; a++, b++)
        if (*a != *b)
            return *a - *b;
    return 0;
}

void *memchr(const void *block, int byte, size_t length) {
    for (const unsigned char *next = block; length; length--, next++)
        if (*next == (unsigned char)byte)
            return (void *)next;
    return NULL;
}
