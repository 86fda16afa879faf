/* Seeded random values for the sweeps. Each sweep reads its number of rounds from the input. */
#include <stdio.h>
#include <string.h>

static unsigned long long state = 88172645463325252ULL;

static inline unsigned long long random_bits(void) {
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return state;
}

static inline int below(int limit) {
    return (int)((unsigned)(random_bits() >> 32) % (unsigned)limit);
}

static inline double from_bits(unsigned long long bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline unsigned long long to_bits(double value) {
    unsigned long long bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* Finite: of any size, subnormal, near 1, or with few digits and so often a tie. */
static inline double random_double(void) {
    unsigned long long bits = random_bits() & 0x800fffffffffffffULL;
    int kind = below(8);
    if (kind == 0)
        return from_bits(bits | (unsigned long long)below(2047) << 52);
    if (kind == 1)
        return from_bits(bits >> below(64) & 0x800fffffffffffffULL);
    if (kind == 2) {
        int numerator = below(4001) - 2000;
        return numerator / (double)(1 << below(12));
    }
    int spread = kind == 3 ? 60 : kind == 4 ? 10 : 3;
    return from_bits(bits | (unsigned long long)(1022 - spread + below(2 * spread)) << 52);
}

static inline int read_rounds(void) {
    int rounds = 0;
    return scanf("%d", &rounds) == 1 ? rounds : 0;
}
