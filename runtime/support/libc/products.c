/* Sums of products with a single rounding. */
#include <hirc/bits.h>
#include <hirc/pair.h>
#include <math.h>

double hypot(double x, double y) {
    if (!isfinite(x) || !isfinite(y))
        return isinf(x) || isinf(y) ? HUGE_VAL : NAN;
    int exponent;
    frexp(fmax(fabs(x), fabs(y)), &exponent);
    pair a = exactly(ldexp(x, -exponent)), b = exactly(ldexp(y, -exponent));
    return __hirc_round_scaled(root(add(multiply(a, a), multiply(b, b))), exponent);
}

/* Rounds an inexact number to its odd neighbour, which a later, coarser rounding cannot mistake
   for a tie (Boldo and Melquiond). */
static double round_to_odd(pair a) {
    union double_bits number = {a.high};
    return a.low == 0 || number.word.low % 2 ? a.high : nextafter(a.high, a.low * HUGE_VAL);
}

double fma(double x, double y, double z) {
    enum { NEGLIGIBLE = 200 };
    if (!isfinite(x) || !isfinite(y) || x == 0 || y == 0)
        return x * y + z;
    if (z == 0)
        return x * y;
    int x_exponent, y_exponent, z_exponent;
    pair product = multiply(exactly(frexp(x, &x_exponent)), exactly(frexp(y, &y_exponent)));
    double fraction = frexp(z, &z_exponent);
    int gap = z_exponent - x_exponent - y_exponent;
    if (gap > NEGLIGIBLE || !isfinite(z))
        return z;
    double addend = ldexp(fraction, gap < -NEGLIGIBLE ? -NEGLIGIBLE : gap);
    pair sum = add(exactly(product.high), exactly(addend));
    double rest = round_to_odd(add(exactly(sum.low), exactly(product.low)));
    return __hirc_round_scaled(add(exactly(sum.high), exactly(rest)), x_exponent + y_exponent);
}
