/* Sine, cosine and tangent. */
#include <hirc/bits.h>
#include <hirc/pair.h>
#include <math.h>

/* Below this the sine and the tangent are x. */
#define TINY 0x1p-30

/* The bits of 2 / pi. The first two words are before the point. */
static const unsigned two_over_pi[] = {
    0x00000000, 0x00000000, 0xa2f9836e, 0x4e441529, 0xfc2757d1, 0xf534ddc0, 0xdb629599, 0x3c439041,
    0xfe5163ab, 0xdebbc561, 0xb7246e3a, 0x424dd2e0, 0x06492eea, 0x09d1921c, 0xfe1deb1c, 0xb129a73e,
    0xe88235f5, 0x2ebb4484, 0xe99c7026, 0xb45f7e41, 0x3991d639, 0x835339f4, 0x9c845f8b, 0xbdf9283b,
    0x1ff897ff, 0xde05980f, 0xef2f118b, 0x5a0a6d1f, 0x6d367ecf, 0x27cb09b7, 0x4f463f66, 0x9e5fea2d,
    0x7527bac7, 0xebe5f17b, 0x3d0739f7, 0x8a5292ea, 0x6bfb5fb1, 0x1f8d5d08, 0x56033046, 0xfc7b6bab,
};

/* The 32 of those bits that start at this one. */
static unsigned window(int bit) {
    const unsigned *word = two_over_pi + bit / 32;
    return word[0] << bit % 32 | word[1] >> 1 >> (31 - bit % 32);
}

/* Writes x >= 0 as a number of right angles and a rest of at most half of one, after Payne and
   Hanek: the leading bits of 2 / pi add only whole turns to the product, so they are skipped. */
static pair reduce(double x, int *quadrant) {
    enum { WORDS = 6 };
    *quadrant = 0;
    if (x <= M_PI_4)
        return exactly(x);

    /* The product has two bits before its point. */
    unsigned product[WORDS] = {0};
    int start = 64 - 2 + exponent_of(x) - FRACTION_BITS;
    for (int half = 0; half < 2; half++) {
        unsigned factor = (unsigned)(significand_of(x) >> 32 * half);
        unsigned long long carry = 0;
        for (int word = WORDS - 1 - half; word >= 0; word--, carry >>= 32) {
            carry += (unsigned long long)factor * window(start + 32 * (word + half));
            carry += product[word];
            product[word] = (unsigned)carry;
        }
    }

    *quadrant = (int)((product[0] + (1U << 29)) >> 30);
    double weight = 0x1p-30;
    pair rest = exactly(((int)(product[0] << 2) >> 2) * weight);
    for (int word = 1; word < WORDS - 1; word++) {
        weight *= 0x1p-32;
        rest = add(rest, exactly(product[word] * weight));
    }
    return multiply(rest, __hirc_half_pi);
}

/* The sine of so many right angles and a small rest. */
static pair sine(int quadrant, pair rest) {
    pair square = negate(multiply(rest, rest));
    pair size = quadrant % 2 ? __hirc_factorial_series(square, 0, 2)
                             : multiply(rest, __hirc_factorial_series(square, 1, 2));
    return quadrant & 2 ? negate(size) : size;
}

double sin(double x) {
    if (fabs(x) < TINY || !isfinite(x))
        return isinf(x) ? NAN : x;
    int quadrant;
    pair rest = reduce(fabs(x), &quadrant);
    return sine(x < 0 ? quadrant + 2 : quadrant, rest).high;
}

double cos(double x) {
    if (!isfinite(x))
        return NAN;
    int quadrant;
    pair rest = reduce(fabs(x), &quadrant);
    return sine(quadrant + 1, rest).high;
}

double tan(double x) {
    if (fabs(x) < TINY || !isfinite(x))
        return isinf(x) ? NAN : x;
    int quadrant;
    pair rest = reduce(fabs(x), &quadrant);
    double ratio = divide(sine(quadrant, rest), sine(quadrant + 1, rest)).high;
    return x < 0 ? -ratio : ratio;
}

void sincos(double x, double *its_sine, double *its_cosine) {
    *its_sine = sin(x);
    *its_cosine = cos(x);
}
