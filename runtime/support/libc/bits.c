/* GCC's built-in functions on bits: `__builtin_popcount` is `__hirc_bits_popcount`. */
#include <hirc/extras.h>

/* Each step adds neighbouring fields, which so double in width. */
int __hirc_bits_popcount(unsigned bits) {
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    return (int)(((bits + (bits >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24);
}

int __hirc_bits_clz(unsigned bits) {
    for (int shift = 1; shift < 32; shift *= 2)
        bits |= bits >> shift;
    return __hirc_bits_popcount(~bits);
}

int __hirc_bits_ctz(unsigned bits) { return __hirc_bits_popcount(~bits & (bits - 1)); }
int __hirc_bits_parity(unsigned bits) { return __hirc_bits_popcount(bits) & 1; }
int ffs(int bits) { return bits ? __hirc_bits_ctz((unsigned)bits) + 1 : 0; }

int __hirc_bits_popcountll(unsigned long long bits) {
    return __hirc_bits_popcount((unsigned)bits) + __hirc_bits_popcount((unsigned)(bits >> 32));
}

int __hirc_bits_clzll(unsigned long long bits) {
    unsigned high = (unsigned)(bits >> 32);
    return high ? __hirc_bits_clz(high) : 32 + __hirc_bits_clz((unsigned)bits);
}

int __hirc_bits_ctzll(unsigned long long bits) { return __hirc_bits_popcountll(~bits & (bits - 1)); }
int __hirc_bits_parityll(unsigned long long bits) { return __hirc_bits_popcountll(bits) & 1; }

unsigned short __hirc_bits_bswap16(unsigned short bits) {
    return (unsigned short)(bits << 8 | bits >> 8);
}

unsigned __hirc_bits_bswap32(unsigned bits) {
    return bits << 24 | (bits & 0xff00) << 8 | (bits >> 8 & 0xff00) | bits >> 24;
}

unsigned long long __hirc_bits_bswap64(unsigned long long bits) {
    unsigned long long high = __hirc_bits_bswap32((unsigned)bits);
    return high << 32 | __hirc_bits_bswap32((unsigned)(bits >> 32));
}
