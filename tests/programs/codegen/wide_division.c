// 64-bit division by variables and by constants, at the ends of each word and at random.
#include <stdio.h>

typedef unsigned long long Wide;

Wide sum, state;

void mix(Wide n) { sum = sum * 1000003 + n + (sum >> 40); }

Wide next(void) {
    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
}

#define BY(d) mix(x / (Wide)(d)), mix(x % (Wide)(d)), mix(s / (d)), mix(s % (d))

void by_powers(Wide x, long long s) { BY(1), BY(2), BY(1 << 30), BY(1LL << 31), BY(1LL << 32), BY(1LL << 62); }
void by_short(Wide x, long long s) { BY(7), BY(10); }
void by_word(Wide x, long long s) { BY(1000000007), BY(4294967291LL); }
void by_long(Wide x, long long s) { BY(1000000000000037LL), BY(9223372036854775807LL); }

void divide(Wide x, Wide d) {
    long long s = x;
    if (d == 0) return;
    mix(x / d), mix(x % d);
    if ((unsigned)d) mix((unsigned)x / (unsigned)d), mix((unsigned)x % (unsigned)d);
    if (d != -1ULL) mix(s / (long long)d), mix(s % (long long)d);
}

int main(void) {
    Wide edges[] = {0, 1, 10, 0xFFFF, 0x7FFFFFFF, 0x80000000, 0x8000FFFF, 0xFFFFFFFF, 1ULL << 32, 1ULL << 63};
    int count = sizeof edges / sizeof *edges, rounds;
    scanf("%llu %d", &state, &rounds);
    for (int i = 0; i < 3 * count + rounds; i++) {
        Wide x = i < 3 * count ? edges[i / 3] : next() >> i % 50;
        x = i % 3 == 0 ? x : i % 3 == 1 ? -x : ~x;
        by_powers(x, x), by_short(x, x), by_word(x, x), by_long(x, x);
        mix(((long long)x % 2 == 0) + 2 * ((long long)x % 4 == -3));
        for (int j = 0; j < count; j++) divide(x, edges[j]), divide(x, -edges[j]), divide(x, next() >> j * 6);
        if (i % 20 == 0) printf("%llx\n", sum);
    }
    printf("%llx\n", sum);
    return 0;
}
