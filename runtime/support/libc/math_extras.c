/* The less common functions of <math.h>. */
#include <hirc/extras.h>
#include <limits.h>
#include <math.h>

double exp10(double x) { return pow(10, x); }
double scalbln(double x, long exponent) { return ldexp(x, (int)exponent); }
double nexttoward(double x, long double towards) { return nextafter(x, (double)towards); }

double nan(const char *payload) {
    (void)payload;
    return NAN;
}

int ilogb(double x) {
    if (x == 0 || !isfinite(x))
        return x == 0 ? -INT_MAX : INT_MAX;
    int exponent;
    frexp(x, &exponent);
    return exponent - 1;
}

double logb(double x) {
    return x == 0 ? -HUGE_VAL : isfinite(x) ? ilogb(x) : x * x;
}

/* Of the quotient, only the sign and the last three bits are promised. */
double remquo(double x, double y, int *quotient) {
    double near = fmod(fabs(x), 8 * fabs(y)), rest = remainder(near, y);
    int count = isnan(rest) ? 0 : (int)rint((near - rest) / fabs(y));
    *quotient = signbit(x) == signbit(y) ? count : -count;
    return signbit(x) ? -rest : rest;
}
