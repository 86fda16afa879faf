// Loops that only compute, with no trips, with counters that wrap, and with sums that overflow.
#include <limits.h>
#include <stdio.h>

unsigned sum;

void mix(unsigned n) { sum = sum * 33 + n; }

void closed(int from, int to) {
    int i, j, s = 1;
    unsigned u, t = 2;
    for (i = from; i < to; i++) s += i;
    mix(s + i);
    for (i = to; i > from; i--) s += 3 * i - from;
    mix(s + i);
    for (u = from, j = 0; u != (unsigned)to && to >= from; u++, j += 5) t += j + u;
    mix(t + j);
    if (to < INT_MAX - 8) {
        for (i = from; i <= to; i += 7) s -= i;
        mix(s + i);
        i = from;
        do s += to; while ((i += 2) < to && from < INT_MAX - 8);
        mix(s + i);
    }
    if (from > INT_MIN + 8) {
        for (i = to; i >= from; i -= 3) s += i + 1;
        mix(s + i);
    }
    if ((from < 0) == (to < 0)) {
        for (u = from; u < (unsigned)to; u++) t += u;
        mix(t + u);
    }
}

int nest(int a, int b, int c) {
    int count = 0;
    for (int i = 0; i < a; i++)
        for (int j = 1; j <= b; j++)
            for (int k = c; k > 0; k--) count += i + 1;
    return count;
}

int main(void) {
    int count, edges[8], big;
    scanf("%d %d", &count, &big);
    for (int i = 0; i < count; i++) scanf("%d", &edges[i]);
    for (int i = 0; i < count; i++) {
        for (int a = 0; a < 10; a += 3)
            for (int b = 0; b < 10; b++) closed(edges[i] + a, edges[i] + b);
        printf("%u\n", sum);
    }
    closed(-big, big);
    for (int a = -1; a < 4; a++) mix(nest(a, count - a * 2, a + 1) + nest(count, a, 2 - a));
    printf("%u\n", sum);

    // The counter steps over the bound, and goes round the integers until it lands past it.
    int steps = 0, i;
    for (i = edges[0]; i < edges[count - 1] + 9; i += 0x30000001) {
        if (i == INT_MAX) return 1;
        if (++steps == 40) break;
    }
    unsigned u, rounds = 0;
    for (u = count; u < 0xE0000000u + count; u += 0x60000000u) rounds++;
    printf("%d %d %u %u\n", steps, i, rounds, u);
    for (u = count, rounds = 0; u != (unsigned)count + 0x10000000u; u += 0x30000000u) rounds++;
    printf("%u\n", rounds);
    return 0;
}
