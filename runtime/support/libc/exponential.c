/* Exponentials, logarithms and powers. */
#include <hirc/pair.h>
#include <math.h>

/* e^x - 1, for |x| up to half of ln 2. */
static pair small_expm1(pair x) {
    return multiply(x, __hirc_factorial_series(x, 1, 1));
}

pair __hirc_exp(pair x, int *exponent) {
    double twos = rint(x.high * M_LOG2E);
    *exponent = (int)twos;
    return add(exactly(1), small_expm1(subtract(x, multiply(exactly(twos), __hirc_ln2))));
}

pair __hirc_expm1(pair x) {
    if (fabs(x.high) < M_LN2 / 2)
        return small_expm1(x);
    int exponent;
    pair fraction = __hirc_exp(x, &exponent);
    return subtract(multiply(fraction, exactly(ldexp(1, exponent))), exactly(1));
}

static double rounded_exp(pair x) {
    if (!(fabs(x.high) < 800))
        return x.high < 0 ? 0 : x.high * HUGE_VAL;
    int exponent;
    pair fraction = __hirc_exp(x, &exponent);
    return __hirc_round_scaled(fraction, exponent);
}

/* e^(x * y). Pairs cannot multiply huge numbers, but then the answer is plain without them. */
static double exp_of_product(pair x, double y) {
    double rough = x.high * y;
    return rounded_exp(fabs(rough) < 800 && rough != 0 ? multiply(x, exactly(y)) : exactly(rough));
}

double exp(double x) {
    return rounded_exp(exactly(x));
}

double exp2(double x) {
    return rint(x) == x && fabs(x) < 2000 ? ldexp(1, (int)x) : exp_of_product(__hirc_ln2, x);
}

double expm1(double x) {
    if (fabs(x) < 0x1p-60)
        return x;
    return fabs(x) < 100 ? __hirc_expm1(exactly(x)).high : exp(x) - 1;
}

/* log(1 + x) = 2 atanh(x / (2 + x)), for 1 + x between the roots of a half and of two. */
static pair small_log1p(pair x) {
    pair s = divide(x, add(exactly(2), x));
    return multiply(add(s, s), __hirc_odd_series(multiply(s, s)));
}

pair __hirc_log(pair x) {
    int exponent;
    if (frexp(x.high, &exponent) < M_SQRT1_2)
        exponent--;
    pair fraction = {ldexp(x.high, -exponent), ldexp(x.low, -exponent)};
    pair rest = small_log1p(subtract(fraction, exactly(1)));
    return add(multiply(exactly(exponent), __hirc_ln2), rest);
}

pair __hirc_log1p(pair x) {
    return fabs(x.high) < 0.25 ? small_log1p(x) : __hirc_log(add(exactly(1), x));
}

/* The logarithm to the base whose own logarithm is `unit`. */
static double logarithm(double x, pair unit) {
    if (x > 0 && isfinite(x))
        return divide(__hirc_log(exactly(x)), unit).high;
    return x == 0 ? -HUGE_VAL : x < 0 ? NAN : x;
}

double log(double x) { return logarithm(x, exactly(1)); }
double log2(double x) { return logarithm(x, __hirc_ln2); }
double log10(double x) { return logarithm(x, (pair){2.302585092994046, -2.1707562233822494e-16}); }

double log1p(double x) {
    if (fabs(x) < 0x1p-60)
        return x;
    return x > -1 && isfinite(x) ? __hirc_log1p(exactly(x)).high : log(1 + x);
}

/* By repeated squaring: quicker than logarithms, and exact even where the result is a tie. */
static double whole_power(double x, int power) {
    int exponent;
    pair square = exactly(frexp(x, &exponent)), result = exactly(1);
    for (int rest = power < 0 ? -power : power; rest; rest /= 2) {
        if (rest % 2)
            result = multiply(result, square);
        if (rest > 1)
            square = multiply(square, square);
    }
    return __hirc_round_scaled(power < 0 ? divide(exactly(1), result) : result, exponent * power);
}

double pow(double x, double y) {
    if (y == 2)
        return x * x;
    if (x == 1 || y == 0)
        return 1;
    if (isnan(x) || isnan(y))
        return NAN;
    int whole = rint(y) == y, odd = whole && rint(y / 2) != y / 2;
    double size = fabs(x), result;
    if (size == 0 || isinf(size) || isinf(y))
        result = size == 1 ? 1 : (size > 1) == (y > 0) ? HUGE_VAL : 0;
    else if (x < 0 && !whole)
        return NAN;
    else if (whole && fabs(y) <= 512)
        result = whole_power(size, (int)y);
    else
        result = exp_of_product(__hirc_log(exactly(size)), y);
    return odd ? copysign(result, x) : result;
}

double cbrt(double x) {
    if (x == 0 || !isfinite(x))
        return x;
    return copysign(rounded_exp(divide(__hirc_log(exactly(fabs(x))), exactly(3))), x);
}
