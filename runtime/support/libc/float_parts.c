/* The class, sign and exponent of a double. */
#include <hirc/bits.h>
#include <math.h>

#define SIGN 0x80000000U

int isfinite(double x) {
    return biased_exponent(x) != EXPONENT_OF_INFINITY;
}

int isnan(double x) {
    union double_bits number = {x};
    return !isfinite(x) && (number.word.high << 12 | number.word.low);
}

int isinf(double x) {
    return (x == HUGE_VAL) - (x == -HUGE_VAL);
}

int signbit(double x) {
    union double_bits number = {x};
    return (int)(number.word.high >> 31);
}

int __hirc_classify(double x, int least_exponent) {
    if (!isfinite(x))
        return isnan(x) ? FP_NAN : FP_INFINITE;
    if (x == 0)
        return FP_ZERO;
    return biased_exponent(x) - EXPONENT_BIAS < least_exponent ? FP_SUBNORMAL : FP_NORMAL;
}

double fabs(double x) {
    union double_bits number = {x};
    number.word.high &= ~SIGN;
    return number.value;
}

double copysign(double magnitude, double sign) {
    union double_bits number = {magnitude}, other = {sign};
    number.word.high = (number.word.high & ~SIGN) | (other.word.high & SIGN);
    return number.value;
}

static double with_exponent(double x, int biased) {
    union double_bits number = {x};
    number.word.high = (number.word.high & 0x800fffff) | (unsigned)biased << 20;
    return number.value;
}

double frexp(double x, int *exponent) {
    *exponent = 0;
    if (!isfinite(x) || x == 0)
        return x;
    if (biased_exponent(x) == 0) {
        x *= 0x1p64;
        *exponent = -64;
    }
    *exponent += biased_exponent(x) - (EXPONENT_BIAS - 1);
    return with_exponent(x, EXPONENT_BIAS - 1);
}

double ldexp(double x, int exponent) {
    int own;
    x = frexp(x, &own);
    if (!isfinite(x) || x == 0)
        return x;
    exponent = exponent < -4096 ? -4096 : exponent > 4096 ? 4096 : exponent;
    int biased = own + exponent + EXPONENT_BIAS - 1;
    if (biased >= EXPONENT_OF_INFINITY)
        return x * HUGE_VAL;
    if (biased > 0)
        return with_exponent(x, biased);
    /* A multiplication does the rounding to a subnormal number. */
    return biased > -64 ? with_exponent(x, biased + 64) * 0x1p-64 : x * 0;
}

double scalbn(double x, int exponent) {
    return ldexp(x, exponent);
}

double nextafter(double x, double towards) {
    if (isnan(x) || isnan(towards))
        return NAN;
    if (x == towards)
        return towards;
    union double_bits number = {x == 0 ? copysign(0, towards) : x};
    number.bits += (towards > x) != signbit(number.value) ? 1 : -1;
    return number.value;
}

double fmin(double x, double y) { return isnan(x) || y < x ? y : x; }
double fmax(double x, double y) { return isnan(x) || y > x ? y : x; }
double fdim(double x, double y) { return x <= y ? 0 : x - y; }
double sqrt(double x) { return __builtin_sqrt(x); }
