/* Sorting, searching, conversion and random numbers. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

struct entry {
    short key;
    char name[4];
};

static int by_key(const void *a, const void *b) {
    return ((const struct entry *)a)->key - ((const struct entry *)b)->key;
}

int main(void) {
    struct entry entries[] = {{3, "c"}, {1, "a"}, {3, "cc"}, {-2, "z"}, {7, "g"}, {1, "aa"}};
    qsort(entries, 6, sizeof *entries, by_key);
    for (int i = 0; i < 6; i++)
        printf("%s ", entries[i].name);
    struct entry present = {7, ""}, absent = {2, ""};
    struct entry *found = bsearch(&present, entries, 6, sizeof *entries, by_key);
    printf("%s %d\n", found->name, !bsearch(&absent, entries, 6, sizeof *entries, by_key));

    char *end;
    long value = strtol(" -0x1fz", &end, 0);
    printf("%ld %s %d %lu\n", value, end, atoi(" +12a"), strtoul("-1", NULL, 2));
    value = strtol("2147483648", NULL, 10);
    printf("%ld %d\n", value, errno == ERANGE);
    printf("%d %d %d\n", abs(-3), div(-7, 2).quot, div(-7, 2).rem);

    printf("%d\n", rand());
    srand(42);
    printf("%d\n", rand());
    exit(3);
}
