/* Uses of pointers and of partly set memory that look like mistakes, and are none. */
#include <assert.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct link {
    struct link *next;
};

struct item {
    char mark;
    double weight;
    struct link link;
    unsigned low : 3, high : 9;
};

struct text {
    size_t length;
    char bytes[1];
};

struct odd {
    char bytes[301];
};

static struct item same(struct item item) {
    return item;
}

static int last_of(struct odd odd) {
    return odd.bytes[300];
}

static void partly_set(void) {
    struct item item, copy, *block = malloc(sizeof *block);
    int unset, passed = unset;
    item.mark = 'x';
    item.low = 5;
    copy = same(item);
    memcpy(block, &copy, sizeof copy);
    block = realloc(block, 4000);
    assert(block->mark == 'x' && block->low == 5);
    (void)passed;
    free(block);

    struct odd *odd = malloc(sizeof *odd);
    odd->bytes[300] = 1;
    assert(last_of(*odd) == 1);
    free(odd);
}

static void arithmetic(void) {
    int values[4] = {1, 2, 3, 4}, other[4] = {0}, *from_one = values - 1, sum = 0;
    for (int *each = values; each != values + 4; each++)
        other[each - values] = *each;
    for (int i = 1; i <= 4; i++)
        sum += from_one[i] + other[i - 1];
    assert(sum == 20);

    struct item item = {'y', 1, {NULL}, 0, 0};
    struct link *link = &item.link;
    assert(((struct item *)((char *)link - offsetof(struct item, link)))->mark == 'y');

    uintptr_t both = (uintptr_t)values ^ (uintptr_t)other, marked = (uintptr_t)values | 1;
    assert(*(int *)(both ^ (uintptr_t)other) == 1 && *(int *)(marked & ~(uintptr_t)1) == 1);
    assert(*(int *)((uintptr_t)values + ((uintptr_t)other - (uintptr_t)values)) == 1);

    char *raw = malloc(100), *aligned = (char *)(((uintptr_t)raw + 31) & ~(uintptr_t)31);
    memset(aligned, 0, 64);
    free(raw);
    raw = aligned_alloc(256, 256);
    assert((uintptr_t)raw % 256 == 0);
    raw[255] = 0;
    free(raw);
}

static int by_text(const void *left, const void *right) {
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static void strings(void) {
    struct text *text = malloc(sizeof *text + 10);
    strcpy(text->bytes, "0123456789");
    memmove(text->bytes, text->bytes + 1, 10);
    free(text);

    struct {
        char name[4], rest[4];
    } pair;
    memset(pair.name, 'a', sizeof pair);
    char *end = strncpy(pair.name, "abcdef", 4) + 4, line[8];
    assert(*end == 'a' && snprintf(line, sizeof line, "%.4s", pair.name) == 4);

    char *names[] = {strdup("b"), strdup("c"), strdup("a")};
    qsort(names, 3, sizeof *names, by_text);
    for (int i = 0; i < 3; i++)
        free(names[i]);
}

static int add(int count, ...) {
    va_list list;
    va_start(list, count);
    int sum = 0;
    while (count--)
        sum += *va_arg(list, int *);
    va_end(list);
    return sum;
}

static jmp_buf back;

static void dive(int depth) {
    int own[2] = {depth, depth}, *each = own;
    if (*each == 0)
        longjmp(back, 1);
    dive(each[1] - 1);
}

static void jumps(int choice) {
    int before[1] = {1}, *kept = before;
    if (!setjmp(back))
        dive(5);
    switch (choice) {
        int inside[2];
    case 1:
        inside[0] = 2;
        assert(add(3, kept, inside, (int[]){3}) == 6);
    }
    goto middle;
    {
        char passed[2];
    middle:
        strcpy(passed, "a");
    }
    for (int size = 1; size < 4; size++) {
        char varying[size];
        memset(varying, 0, sizeof varying);
        if (size == 2)
            continue;
    }
}

static void growth(void) {
    int *values = NULL;
    for (int count = 1; count <= 5000; count++) {
        values = realloc(values, count * sizeof *values);
        values[count - 1] = count;
    }
    assert(values[0] + values[4999] == 5001);
    free(values);
    for (int round = 0; round < 20; round++) {
        char *huge = malloc(100 << 20);
        huge[round << 20] = 1;
        free(huge);
    }
    assert(!malloc((size_t)-1) && !calloc(1 << 20, 1 << 20));
    free(NULL);
}

int main(void) {
    partly_set();
    arithmetic();
    strings();
    jumps(1);
    growth();
    return 0;
}
