/* The layout of a double. */
#ifndef __HIRC_INTERNAL_BITS_H
#define __HIRC_INTERNAL_BITS_H

union double_bits {
    double value;
    unsigned long long bits;
    struct {
        unsigned low, high;
    } word;
};

enum { FRACTION_BITS = 52, EXPONENT_BIAS = 1023, EXPONENT_OF_INFINITY = 0x7ff };

static inline int biased_exponent(double value) {
    union double_bits number = {value};
    return number.word.high >> 20 & 0x7ff;
}

/* The 53 bits of a finite number, with the leading one that a normal number leaves out. */
static inline unsigned long long significand_of(double value) {
    union double_bits number = {value};
    number.word.high = (number.word.high & 0xfffff) | (biased_exponent(value) != 0) << 20;
    return number.bits;
}

/* The power of two that the leading one of those bits stands for. */
static inline int exponent_of(double value) {
    int biased = biased_exponent(value);
    return (biased ? biased : 1) - EXPONENT_BIAS;
}

#endif
