/* The error and gamma functions. */
#include <hirc/pair.h>
#include <math.h>

static pair times(pair a, double b) { return multiply(a, exactly(b)); }
static pair plus(pair a, double b) { return add(a, exactly(b)); }

/* factor * e^(-x * x) / sqrt(pi), as the result times 2^exponent. */
static pair times_bell(pair factor, double x, int *exponent) {
    pair bell = __hirc_exp(times(exactly(-x), x), exponent);
    return divide(multiply(factor, bell), root(times(__hirc_half_pi, 2)));
}

/* For 0 < x < 3, by the series 2x (1 + 2x^2 / 3 + (2x^2)^2 / (3 * 5) + ...), where nothing cancels. */
static pair near_erf(double x) {
    pair term = exactly(2 * x), sum = term, step = times(term, x);
    for (int odd = 3; term.high > sum.high * 0x1p-90; odd += 2)
        sum = add(sum, term = divide(multiply(term, step), exactly(odd)));
    int exponent;
    sum = times_bell(sum, x, &exponent);
    return times(sum, ldexp(1, exponent));
}

/* For x >= 3, by the continued fraction 1 / (x + (1/2) / (x + (2/2) / (x + ...))). */
static double far_erfc(double x) {
    if (x > 28)
        return 0;
    pair rest = exactly(x);
    for (int depth = 60; depth > 0; depth--)
        rest = plus(divide(exactly(depth / 2.0), rest), x);
    int exponent;
    rest = times_bell(divide(exactly(1), rest), x, &exponent);
    return __hirc_round_scaled(rest, exponent);
}

double erf(double x) {
    if (!(fabs(x) >= 0x1p-30))
        return x * M_2_SQRTPI;
    return copysign(fabs(x) < 3 ? near_erf(fabs(x)).high : 1 - far_erfc(fabs(x)), x);
}

double erfc(double x) {
    if (!(fabs(x) >= 0x1p-60))
        return 1 - x;
    if (fabs(x) >= 3)
        return x > 0 ? far_erfc(x) : 2 - far_erfc(-x);
    return plus(times(near_erf(fabs(x)), x > 0 ? -1 : 1), 1).high;
}

/* Below this the gamma function is too small for a double, and from SMOOTH on Stirling's series is exact enough. */
enum { LEAST = -200, SMOOTH = 30 };

/* The logarithm of |gamma(x)|, for LEAST < x < 2^60 that is no pole. */
static pair log_gamma(double x) {
    /* gamma(z) = gamma(z + 1) / z. The product is kept small, as a fraction and a power of two. */
    pair z = exactly(x), product = exactly(1);
    int twos = 0;
    for (int exponent; z.high < SMOOTH; z = plus(z, 1), twos += exponent) {
        double fraction = frexp(z.high, &exponent);
        product = multiply(product, (pair){fraction, ldexp(z.low, -exponent)});
    }
    pair shift = __hirc_log(product.high < 0 ? negate(product) : product);
    shift = add(shift, times(__hirc_ln2, twos));

    double w = 1 / (z.high * z.high);
    double tail = w * (1 / 360.0 - w * (1 / 1260.0 - w * (1 / 1680.0 - w * (1 / 1188.0 - w * 691 / 360360))));
    pair sum = subtract(multiply(plus(z, -0.5), __hirc_log(z)), z);
    sum = add(sum, times(__hirc_log(times(__hirc_half_pi, 4)), 0.5));
    sum = add(sum, divide(plus(divide(exactly(1), exactly(12)), -tail), z));
    return subtract(sum, shift);
}

double lgamma(double x) {
    if (!isfinite(x) || (x <= 0 && x == floor(x)))
        return isnan(x) ? x : HUGE_VAL;
    if (x <= LEAST)
        return log(M_PI / fabs(sin(M_PI * (x - rint(x))))) - log_gamma(1 - x).high;
    return x == 1 || x == 2 ? 0 : x < 0x1p60 ? log_gamma(x).high : x * (log(x) - 1);
}

double tgamma(double x) {
    if (x == 0 || !(x < 172))
        return x == 0 ? 1 / x : x * HUGE_VAL;
    if (x < 0 && x == floor(x))
        return NAN;
    double sign = x < 0 && fmod(floor(x), 2) != 0 ? -1 : 1;
    pair logarithm = x > LEAST ? log_gamma(x) : exactly(-HUGE_VAL);
    if (logarithm.high < -800)
        return sign * 0;
    int exponent;
    pair fraction = __hirc_exp(logarithm, &exponent);
    return sign * __hirc_round_scaled(fraction, exponent);
}
