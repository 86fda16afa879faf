/* The hyperbolic functions and their inverses. */
#include <hirc/pair.h>
#include <math.h>

/* Below TINY each odd function is x; from LARGE on e^-x is lost beside e^x. */
#define TINY 0x1p-30
#define LARGE 40

static double half_exp(double x) {
    if (!(x < 800))
        return x * HUGE_VAL;
    int exponent;
    pair fraction = __hirc_exp(exactly(x), &exponent);
    return ldexp(fraction.high, exponent - 1);
}

double sinh(double x) {
    if (fabs(x) < TINY)
        return x;
    if (!(fabs(x) < LARGE))
        return copysign(half_exp(fabs(x)), x);
    pair t = __hirc_expm1(exactly(fabs(x)));
    return copysign(add(t, divide(t, add(t, exactly(1)))).high / 2, x);
}

double cosh(double x) {
    if (!(fabs(x) < LARGE))
        return half_exp(fabs(x));
    pair e = add(__hirc_expm1(exactly(fabs(x))), exactly(1));
    return add(e, divide(exactly(1), e)).high / 2;
}

double tanh(double x) {
    if (!(fabs(x) >= TINY))
        return x;
    pair t = __hirc_expm1(exactly(2 * fmin(fabs(x), LARGE)));
    return copysign(divide(t, add(t, exactly(2))).high, x);
}

/* log(x + sqrt(x * x + offset)), for x > 0. */
static double area(double x, double offset) {
    pair p = exactly(x);
    if (x > 0x1p60)
        return add(__hirc_log(p), __hirc_ln2).high;
    return __hirc_log(add(p, root(add(multiply(p, p), exactly(offset))))).high;
}

double asinh(double x) {
    return fabs(x) < TINY || !isfinite(x) ? x : copysign(area(fabs(x), 1), x);
}

double acosh(double x) {
    return x < 1 ? NAN : isfinite(x) ? area(x, -1) : x;
}

double atanh(double x) {
    if (fabs(x) < TINY)
        return x;
    if (!(fabs(x) < 1))
        return fabs(x) == 1 ? x * HUGE_VAL : NAN;
    pair size = exactly(fabs(x));
    return copysign(__hirc_log1p(divide(add(size, size), subtract(exactly(1), size))).high / 2, x);
}
