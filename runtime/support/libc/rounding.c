/* Rounding to integers, and remainders. All are exact. */
#include <hirc/bits.h>
#include <math.h>

double rint(double x) {
    /* From 2^52 up a double has no fraction, so the addition rounds it away. */
    double size = fabs(x);
    return size < 0x1p52 ? copysign(size + 0x1p52 - 0x1p52, x) : x;
}

double floor(double x) {
    union double_bits number = {x};
    /* Below 2^31 the machine can cut the fraction off. The shift drops the sign. */
    if (number.word.high << 1 < (EXPONENT_BIAS + 31U) << 21) {
        double cut = (int)x;
        return cut == x ? x : (int)number.word.high < 0 ? cut - 1 : cut;
    }
    double nearest = rint(x);
    return nearest > x ? nearest - 1 : nearest;
}

double ceil(double x) { return -floor(-x); }
double trunc(double x) { return copysign(floor(fabs(x)), x); }
double nearbyint(double x) { return rint(x); }

double round(double x) {
    double whole = floor(fabs(x));
    return copysign(fabs(x) - whole >= 0.5 ? whole + 1 : whole, x);
}

long lround(double x) { return (long)round(x); }
long lrint(double x) { return (long)rint(x); }
long long llround(double x) { return (long long)round(x); }
long long llrint(double x) { return (long long)rint(x); }

double modf(double x, double *whole) {
    *whole = trunc(x);
    return copysign(isinf(x) ? 0 : x - *whole, x);
}

double fmod(double x, double y) {
    if (!isfinite(x) || isnan(y) || y == 0)
        return NAN;
    double rest = fabs(x), divisor = fabs(y);
    if (rest < divisor)
        return x;
    /* Long division in base 2. */
    int high, low;
    frexp(rest, &high);
    frexp(divisor, &low);
    divisor = ldexp(divisor, high - low);
    for (; high >= low; high--, divisor *= 0.5)
        if (rest >= divisor)
            rest -= divisor;
    return copysign(rest, x);
}

double remainder(double x, double y) {
    double divisor = fabs(y), rest = fmod(fabs(x), 2 * divisor);
    int odd = rest >= divisor;
    if (odd)
        rest -= divisor;
    if (2 * rest > divisor || (2 * rest == divisor && odd))
        rest -= divisor;
    return isnan(rest) || !signbit(x) ? rest : -rest;
}
