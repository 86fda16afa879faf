// Pointers that reach a store by awkward ways. Each case writes through one, and reads through another.
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct box {
    int count;
    int *item;
    short few[4];
    int after;
};

static volatile int one = 1;

// The result is 2 only if the store through `other` is seen to change `*own`.
#define MEET(own, other) (*(own) = 1, *(other) = 2, printf("%d ", *(own)))

static int *either(int *first, int *second) {
    return one ? first : second;
}

static void copy_bytes(void *to, const void *from, size_t size) {
    for (size_t i = 0; i < size * one; i++)
        ((char *)to)[i] = ((const char *)from)[i];
}

static void through_copies(void) {
    static int a, b, c, d, decoy;
    struct box from = {0, &a, {0}, 0}, to = {0, &decoy, {0}, 0};
    memcpy(&to, &from, sizeof to * one);
    MEET(&a, to.item);
    struct box bytes = {0, &b, {0}, 0}, copied = {0, &decoy, {0}, 0};
    copy_bytes(&copied, &bytes, sizeof bytes);
    MEET(&b, copied.item);
    union {
        int *pointer;
        unsigned short halves[sizeof(int *) / 2];
    } left = {&c}, right = {&decoy};
    for (size_t i = 0; i < sizeof(int *) / 2 * one; i++)
        right.halves[i] = (unsigned short)(left.halves[i] ^ (one - 1));
    MEET(&c, right.pointer);
    int **list = malloc(sizeof *list);
    list[0] = &d;
    free(malloc(40));
    list = realloc(list, 4000);
    MEET(&d, list[0]);
    free(list);
}

static void through_numbers(void) {
    static int a, b, c, d, e[8], decoy;
    uintptr_t key = 0x5a5a * (uintptr_t)one;
    MEET(&a, either((int *)(((uintptr_t)&a ^ key) ^ 0x5a5a), &decoy));
    volatile uintptr_t quarter = (uintptr_t)&b / 4;
    MEET(&b, either((int *)(quarter * 4), &decoy));
    volatile uintptr_t negated = -(uintptr_t)&c;
    MEET(&c, either((int *)-negated, &decoy));
    char text[32];
    void *read_back;
    sprintf(text, "%p", (void *)&d);
    read_back = (void *)(uintptr_t)strtoull(text, NULL, 16);
    MEET(&d, (int *)read_back);
    MEET(&e[2], (int *)(((uintptr_t)&e[2] + (unsigned)one) & ~(uintptr_t)3));
}

static int *last_of(int count, ...) {
    va_list rest;
    int *last = NULL;
    va_start(rest, count);
    while (count--)
        last = va_arg(rest, int *);
    va_end(rest);
    return last;
}

struct large {
    int pad[20];
    int *item;
};

static int *item_of(struct large copy) {
    copy.pad[one] = 7;
    return copy.item + copy.pad[1] - 7;
}

static int *kept;

static void keep(int *pointer) {
    kept = pointer;
}

static void drop(int *pointer) {
    (void)pointer;
}

static void through_calls(void) {
    static int a, b, c, decoy;
    static void (*const actions[])(int *) = {drop, keep};
    MEET(&a, last_of(one + 1, &decoy, &a));
    static const struct large fixed = {{0}, &b};
    MEET(&b, item_of(fixed));
    kept = &decoy;
    actions[one](&c);
    MEET(&c, kept);
}

static void *remembered;

static void *remembering_malloc(size_t size) {
    return remembered = malloc(size);
}

static void across_fields(void) {
    struct box *box = calloc(2, sizeof *box);
    MEET(&box->after, (int *)((char *)box + one * (int)((char *)&box->after - (char *)box)));
    MEET(&box[1].count, &box[one].count);
    struct box *outer = (struct box *)((char *)&box[one].after - ((char *)&box->after - (char *)box));
    MEET(&box[1].count, &outer->count);
    int *word = &box->count;
    for (size_t i = 0; i < sizeof *box / sizeof(int) * one; i++)
        word++;
    MEET(&box[1].count, word);
    box->few[3] = 1;
    box->few[one + 2] = 2;
    printf("%d ", box->few[3]);
    box->after = 1;
    memset(box->few, 0, sizeof box->few + sizeof(int) * one);
    printf("%d ", box->after + 2);
    int *fresh = remembering_malloc(sizeof(int));
    MEET(fresh, (int *)remembered);
    free(box);
}

// A block that is freed comes back from another call of malloc.
static void after_free(void) {
    int total = 0;
    for (int round = 0; round < 3; round++) {
        int *first = malloc(4 * sizeof(int));
        for (int i = first[0] = 0; i < 4 * one; i++)
            first[0] += i;
        total += first[0];
        free(first);
        int *second = malloc(4 * sizeof(int));
        second[0] = second[1] = one;
        total += second[one - 1] + second[one];
        free(second);
    }
    printf("%d", total);
}

int main(void) {
    through_copies();
    through_numbers();
    through_calls();
    across_fields();
    after_free();
    putchar('\n');
    return 0;
}
