/* The inverse trigonometric functions. */
#include <hirc/pair.h>
#include <math.h>

/* For 0 <= x <= 1: atan(x) = atan(c) + atan((x - c) / (1 + xc)), with c the nearest quarter. */
static pair arctangent(pair x) {
    static const pair at_quarters[] = {
        {0.0, 0},
        {0.24497866312686414, 1.0698755618734451e-17},
        {0.4636476090008061, 2.2698777452961687e-17},
        {0.6435011087932844, 1.5834785051444286e-17},
        {0.7853981633974483, 3.061616997868383e-17},
    };
    int quarters = (int)(4 * x.high + 0.5);
    pair c = exactly(quarters * 0.25);
    pair s = divide(subtract(x, c), add(exactly(1), multiply(x, c)));
    return add(at_quarters[quarters], multiply(s, __hirc_odd_series(negate(multiply(s, s)))));
}

/* The angle of a point with y >= 0, other than the origin. */
static double angle(pair y, pair x) {
    pair across = signbit(x.high) ? negate(x) : x;
    pair result = y.high <= across.high ? arctangent(divide(y, across))
                                        : subtract(__hirc_half_pi, arctangent(divide(across, y)));
    return (signbit(x.high) ? subtract(add(__hirc_half_pi, __hirc_half_pi), result) : result).high;
}

double atan2(double y, double x) {
    if (isnan(x) || isnan(y))
        return NAN;
    if (isinf(x) || isinf(y)) {
        x = copysign(isinf(x), x);
        y = copysign(isinf(y), y);
    }
    if (y == 0)
        return copysign(signbit(x) ? M_PI : 0, y);
    if (x > 0 && fabs(y / x) < 0x1p-60)
        return y / x;
    int exponent;
    frexp(fmax(fabs(x), fabs(y)), &exponent);
    return copysign(angle(exactly(ldexp(fabs(y), -exponent)), exactly(ldexp(x, -exponent))), y);
}

double atan(double x) {
    return atan2(x, 1);
}

/* sqrt(1 - x * x) */
static pair other_leg(double x) {
    return root(subtract(exactly(1), multiply(exactly(x), exactly(x))));
}

double asin(double x) {
    return fabs(x) <= 1 ? copysign(angle(exactly(fabs(x)), other_leg(x)), x) : NAN;
}

double acos(double x) {
    return fabs(x) <= 1 ? angle(other_leg(x), exactly(x)) : NAN;
}
