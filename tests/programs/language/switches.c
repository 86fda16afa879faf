// Tables, searches and chains, at the edges of each type.
#include <limits.h>
#include <stdio.h>

int dense(int n) {
    switch (n) {
    case -2: return 1;
    case -1: n = 10;
    case 0: return n + 2;
    case 2 ... 4: return 3;
    default: return 0;
    case 6: return 4;
    }
}

int sparse(unsigned n) {
    switch (n) {
    case 1: return 1;
    case 1000: return 2;
    case 5000 ... 900000: return 3;
    case 0x7FFFFFFF: return 4;
    case 0x80000000: return 5;
    case -4: case -3: case -2: case -1: return 6;
    }
    return 0;
}

int wide(long long n) {
    switch (n) {
    case LLONG_MIN: return 1;
    case -1: return 2;
    case 0: case 1: case 2: return 3;
    case 1LL << 32: return 4;
    }
    return 0;
}

void duff(char *to, const char *from, int count) {
    int rounds = (count + 3) / 4;
    switch (count % 4) {
    case 0: do { *to++ = *from++;
    case 3:      *to++ = *from++;
    case 2:      *to++ = *from++;
    case 1:      *to++ = *from++;
            } while (--rounds);
    }
}

int main(void) {
    int ints[] = { INT_MIN, -3, -2, -1, 0, 1, 2, 4, 5, 6, 7, 1000, 4999, 5000, 900000, 900001, INT_MAX };
    for (int i = 0; i < sizeof ints / sizeof *ints; i++)
        printf("%d%d%d ", dense(ints[i]), sparse(ints[i]), wide(ints[i]));
    printf("%d %d\n", wide(LLONG_MIN), wide(1LL << 32));
    char copy[12] = "";
    duff(copy, "abcdefghijk", 7);
    puts(copy);
    for (signed char c = -1; c < 2; c++)
        switch (c) {
        case 255: puts("never");
        case -1: continue;
        default: printf("%d\n", c);
        }
}
