/* Sorting and binary search.

   qsort is a stable merge sort, so equal items end up as most C libraries leave them. It uses no
   heap, which is scarce in SPIM: runs too long for a small buffer are merged by rotation. */
#include <stdlib.h>
#include <string.h>

struct sorter {
    size_t size;
    int (*compare)(const void *, const void *);
    /* As doubles, to be aligned for any item. */
    double buffer[256];
};

static void exchange(char *a, char *b, size_t length) {
    char *end = a + length;
    if (((size_t)a | (size_t)b | length) % 4 == 0) {
        for (; a != end; a += 4, b += 4) {
            int word = *(int *)a;
            *(int *)a = *(int *)b;
            *(int *)b = word;
        }
    }
    for (; a != end; a++, b++) {
        char byte = *a;
        *a = *b;
        *b = byte;
    }
}

/* Puts middle..end before start..middle, by exchanging blocks of equal length. */
static void rotate(char *start, char *middle, char *end) {
    while (start != middle && middle != end) {
        size_t left = (size_t)(middle - start), right = (size_t)(end - middle);
        size_t length = left < right ? left : right;
        exchange(start, middle, length);
        start += length;
        if (left <= right)
            middle += length;
    }
}

static void merge_through_buffer(struct sorter *sorter, char *to, char *right, char *end) {
    size_t size = sorter->size, length = (size_t)(right - to);
    char *left = memcpy(sorter->buffer, to, length), *left_end = left + length;
    for (; left != left_end && right != end; to += size) {
        char *least = left;
        if (sorter->compare(left, right) <= 0) {
            left += size;
        } else {
            least = right;
            right += size;
        }
        if (size == sizeof(int) && (size_t)to % 4 == 0)
            *(int *)to = *(int *)least;
        else
            memcpy(to, least, size);
    }
    memcpy(to, left, (size_t)(left_end - left));
}

/* The first item that compares with the key as at least `order`, which is 0 or 1. */
static char *partition(struct sorter *sorter, char *start, char *end, const char *key, int order) {
    while (start != end) {
        char *middle = start + (size_t)(end - start) / sorter->size / 2 * sorter->size;
        if (sorter->compare(middle, key) >= order)
            end = middle;
        else
            start = middle + sorter->size;
    }
    return start;
}

static void merge(struct sorter *sorter, char *start, char *middle, char *end) {
    size_t size = sorter->size, left = (size_t)(middle - start), right = (size_t)(end - middle);
    if (!left || !right || sorter->compare(middle - size, middle) <= 0)
        return;
    if (left <= sizeof sorter->buffer) {
        merge_through_buffer(sorter, start, middle, end);
        return;
    }
    /* Halve the longer run, cut the other at the same key, and swap the two inner parts. */
    char *left_cut, *right_cut;
    if (left >= right) {
        left_cut = start + left / size / 2 * size;
        right_cut = partition(sorter, middle, end, left_cut, 0);
    } else {
        right_cut = middle + right / size / 2 * size;
        left_cut = partition(sorter, start, middle, right_cut, 1);
    }
    rotate(left_cut, middle, right_cut);
    char *joint = left_cut + (right_cut - middle);
    merge(sorter, start, left_cut, joint);
    merge(sorter, joint, right_cut, end);
}

static void sort(struct sorter *sorter, char *start, size_t count) {
    if (count < 2)
        return;
    char *middle = start + count / 2 * sorter->size;
    sort(sorter, start, count / 2);
    sort(sorter, middle, count - count / 2);
    merge(sorter, start, middle, start + count * sorter->size);
}

void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    struct sorter sorter;
    sorter.size = size;
    sorter.compare = compare;
    sort(&sorter, items, count);
}

void *bsearch(const void *key, const void *items, size_t count, size_t size,
              int (*compare)(const void *, const void *)) {
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = (low + high) / 2;
        char *item = (char *)items + middle * size;
        int order = compare(key, item);
        if (order == 0)
            return item;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
