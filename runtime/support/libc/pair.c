/* Arithmetic and series in twice the precision of a double. */
#include <hirc/pair.h>
#include <math.h>

const pair __hirc_ln2 = {0.6931471805599453, 2.3190468138462996e-17};
const pair __hirc_half_pi = {1.5707963267948966, 6.123233995736766e-17};

/* The first must be the greater in size, or 0. */
static pair ordered_sum(double high, double low) {
    double sum = high + low;
    return (pair){sum, high - sum + low};
}

pair __hirc_add(pair a, pair b) {
    double sum = a.high + b.high, from_b = sum - a.high;
    double error = (a.high - (sum - from_b)) + (b.high - from_b);
    return ordered_sum(sum, error + (a.low + b.low));
}

pair __hirc_subtract(pair a, pair b) {
    return add(a, negate(b));
}

/* The leading 26 bits. The product of two such halves is exact. */
static double upper_half(double x) {
    double spread = x * (0x1p27 + 1);
    return spread - (spread - x);
}

pair __hirc_multiply(pair a, pair b) {
    double a1 = upper_half(a.high), a2 = a.high - a1;
    double b1 = upper_half(b.high), b2 = b.high - b1;
    double product = a.high * b.high;
    double error = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
    return ordered_sum(product, error + (a.high * b.low + a.low * b.high));
}

pair __hirc_divide(pair a, pair b) {
    double quotient = a.high / b.high;
    return ordered_sum(quotient, subtract(a, multiply(b, exactly(quotient))).high / b.high);
}

pair __hirc_root(pair a) {
    pair guess = exactly(sqrt(a.high));
    if (guess.high == 0)
        return guess;
    return ordered_sum(guess.high, subtract(a, multiply(guess, guess)).high / (2 * guess.high));
}

double __hirc_round_scaled(pair a, int exponent) {
    double result = ldexp(a.high, exponent);
    if (fabs(result) > 0x1p-1022)
        return result;
    /* Where `high` is a tie between two subnormal numbers, `low` decides. */
    double lost = a.high - ldexp(result, -exponent);
    if (a.low != 0 && (a.low > 0) == (lost > 0) && fabs(lost) == ldexp(1, -1075 - exponent))
        return result + copysign(0x1p-1074, lost);
    return result;
}

/* Each series is summed by Horner's rule: its small terms in doubles, the rest in pairs. */

pair __hirc_factorial_series(pair x, int first, int step) {
    enum { LARGE = 8 };
    static const pair large[LARGE] = {
        {1.0, 0},
        {1.0, 0},
        {0.5, 0},
        {0.16666666666666666, 9.25185853854297e-18},
        {0.041666666666666664, 2.3129646346357427e-18},
        {0.008333333333333333, 1.1564823173178714e-19},
        {0.001388888888888889, -5.300543954373577e-20},
        {0.0001984126984126984, 1.7209558293420705e-22},
    };
    static const double small[] = {
        1 / 40320.0, 1 / 362880.0, 1 / 3628800.0,
        1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0,
        1 / 87178291200.0, 1 / 1307674368000.0, 1 / 20922789888000.0,
        1 / 355687428096000.0, 1 / 6402373705728000.0, 1 / 121645100408832000.0,
        1 / 2432902008176640000.0, 1 / 51090942171709440000.0,
    };
    /* Sine and cosine get a wider range of x than exp does. */
    int n = first + (step == 1 ? 16 : 20);
    pair sum = exactly(0);
    for (; n >= LARGE; n -= step)
        sum.high = sum.high * x.high + small[n - LARGE];
    for (; n >= first; n -= step)
        sum = add(multiply(sum, x), large[n]);
    return sum;
}

pair __hirc_odd_series(pair x) {
    enum { LARGE = 4 };
    static const pair large[LARGE] = {
        {1.0, 0},
        {0.3333333333333333, 1.850371707708594e-17},
        {0.2, -1.1102230246251566e-17},
        {0.14285714285714285, 7.93016446160826e-18},
    };
    int n = 14;
    pair sum = exactly(0);
    for (; n >= LARGE; n--)
        sum.high = sum.high * x.high + 1.0 / (2 * n + 1);
    for (; n >= 0; n--)
        sum = add(multiply(sum, x), large[n]);
    return sum;
}
