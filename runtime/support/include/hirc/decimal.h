/* Exact decimal numbers, through which doubles are printed and read.

   Every double is a finite decimal, with at most 309 digits before the point and 1,074 after it.
   So conversion needs no approximation: only doubling, halving, and one rounding at the end. */
#ifndef __HIRC_INTERNAL_DECIMAL_H
#define __HIRC_INTERNAL_DECIMAL_H

#include <stdbool.h>

enum { POINT = 320, PLACES = POINT + 1100 };

/* A number in fixed point: digit[POINT - 1] is the units. The digits outside first..last - 1 are
   zero, whatever the array holds; those at first and last - 1 are not. */
struct decimal {
    int first, last;
    /* Digits that were not zero fell off the end. */
    bool inexact;
    unsigned char digit[PLACES];
};

/* The value must be below 2^60. */
void __hirc_decimal_load(struct decimal *number, unsigned long long value);
/* Multiplies by a power of two. */
void __hirc_decimal_scale(struct decimal *number, int exponent);
/* Drops the digits from `place` on, rounding to the nearest, and a tie to even. */
void __hirc_decimal_round(struct decimal *number, int place);
/* Narrows first..last until neither end is a zero. */
void __hirc_decimal_trim(struct decimal *number);

static inline int digit_at(const struct decimal *number, int place) {
    return place >= number->first && place < number->last ? number->digit[place] : 0;
}

#endif
