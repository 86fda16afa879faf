/* The heap, block copies and qsort under random use. Blocks are checked before they are freed. */
#include "random.h"
#include <stdint.h>
#include <stdlib.h>

enum { BLOCKS = 200, ITEMS = 3000 };

static unsigned hash(const unsigned char *bytes, int length) {
    unsigned sum = 0;
    for (int index = 0; index < length; index++)
        sum = sum * 31 + bytes[index];
    return sum;
}

static void use_heap(void) {
    static unsigned char *blocks[BLOCKS];
    static int sizes[BLOCKS];
    int slot = below(BLOCKS), size = 1 + below(below(10) ? 100 : 5000), alignment = 8;
    printf("%u", hash(blocks[slot], sizes[slot]));
    int action = below(5), kept = 0;
    if (action == 0) {
        blocks[slot] = realloc(blocks[slot], (size_t)size);
        kept = size < sizes[slot] ? size : sizes[slot];
    } else {
        free(blocks[slot]);
        if (action == 1)
            alignment <<= below(6);
        kept = action == 2 ? size : 0;
        blocks[slot] = action == 1   ? aligned_alloc((size_t)alignment, (size_t)size)
                       : action == 2 ? calloc((size_t)size, 1)
                                     : malloc((size_t)size);
    }
    printf(" %u %d\n", hash(blocks[slot], kept), (uintptr_t)blocks[slot] % alignment == 0);
    memset(blocks[slot], below(256), (size_t)size);
    sizes[slot] = size;
}

static void copy_blocks(void) {
    unsigned char bytes[96];
    for (int index = 0; index < 96; index++)
        bytes[index] = (unsigned char)index;
    int to = below(16), from = below(16), length = below(32);
    memmove(bytes + to, bytes + from, (size_t)length);
    memcpy(bytes + 48 + from, bytes + to, (size_t)length);
    memset(bytes + 32 + to, 200 + from, (size_t)length / 2);
    printf("%u\n", hash(bytes, 96));
}

static int by_first_byte(const void *a, const void *b) {
    return *(const unsigned char *)a - *(const unsigned char *)b;
}

/* glibc's qsort is stable too, so equal keys must end in the same order. */
static void sort_items(void) {
    static unsigned char items[ITEMS * 12];
    int size = below(8) ? 1 + below(12) : 2500;
    int count = below((int)sizeof items / size);
    for (int index = 0; index < count * size; index++)
        items[index] = (unsigned char)below(256);
    qsort(items, (size_t)count, (size_t)size, by_first_byte);
    printf("%u\n", hash(items, count * size));
}

int main(void) {
    for (int round = read_rounds(); round > 0; round--) {
        for (int step = 0; step < 5; step++)
            use_heap();
        copy_blocks();
        if (round % 200 == 0) {
            sort_items();
            srand((unsigned)random_bits());
        }
        printf("%d\n", rand());
    }
    return 0;
}
