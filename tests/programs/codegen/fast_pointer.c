// A pointer into `rows` would go all the way round the addresses before the loop ends, so it cannot
// take over the loop's test.
#include <stdio.h>
#include <stdlib.h>

struct row {
    int cells[8192];
};

int total(char *flags, struct row *rows, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
        sum++;
        if (flags[3 * i])
            sum += rows[i].cells[0];
        sum ^= sum >> 3;
    }
    return sum;
}

int (*volatile call_total)(char *, struct row *, int) = total;
volatile int count = (1 << 17) + 5;

int main(void) {
    char *flags = calloc(3, count);
    struct row *rows = calloc(2, sizeof *rows);
    flags[3] = 1;
    rows[1].cells[0] = 100;
    printf("%d\n", call_total(flags, rows, count));
    free(flags);
    free(rows);
}
