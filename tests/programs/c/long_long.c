/* Every operator on 64-bit integers, at values that carry between the words. */
#include <stdio.h>

typedef unsigned long long u64;

static volatile long long values[] = {0x123456789abcdefLL, -4294967297LL, 4294967295LL, -3};

int main(void) {
    for (int i = 0; i < 4; i++) {
        long long a = values[i], b = values[(i + 1) % 4];
        int shift = 1 + 31 * i % 63;
        u64 sums = (u64)(a + b) ^ (u64)(a - b) * 3 ^ (u64)a * (u64)b ^ (u64)-a;
        u64 shifts = ((u64)a << shift) + (u64)(a >> shift) + ((u64)a >> shift) + (u64)(~a | (b & 255));
        printf("%llx %llx %lld %lld %llx %llx", sums, shifts, a / b, a % b, (u64)a / b, (u64)a % b);
        printf(" %d%d%d%d%d\n", a < b, (u64)a < (u64)b, a >= b, a == b, !a);
    }
    long long count = values[2];
    count++;
    printf("%lld %d %d %lld\n", count, (int)count, count ? 1 : 0, (long long)(unsigned)values[3]);
    switch (count) {
    case 0: return 1;
    case 1LL << 32: return 0;
    }
    return 2;
}
