/* Complex numbers, by the plain formulas. Infinite parts get no special care. */
#include <__hirc.h>
#include <complex.h>
#include <math.h>

union parts {
    double complex whole;
    double part[2];
};

double creal(double complex z) { return (union parts){z}.part[0]; }
double cimag(double complex z) { return (union parts){z}.part[1]; }
double cabs(double complex z) { return hypot(creal(z), cimag(z)); }
double carg(double complex z) { return atan2(cimag(z), creal(z)); }
double complex conj(double complex z) { return CMPLX(creal(z), -cimag(z)); }
double complex clog(double complex z) { return CMPLX(log(cabs(z)), carg(z)); }

/* Smith's method: dividing through by the divisor's larger part keeps the products in range. */
double complex __hirc_complex_divide(double complex dividend, double complex divisor) {
    double a = creal(dividend), b = cimag(dividend), c = creal(divisor), d = cimag(divisor);
    if (c == 0 && d == 0)
        return CMPLX(a / c, b / c);
    if (fabs(c) < fabs(d)) {
        double ratio = c / d, scale = c * ratio + d;
        return CMPLX((a * ratio + b) / scale, (b * ratio - a) / scale);
    }
    double ratio = d / c, scale = d * ratio + c;
    return CMPLX((b * ratio + a) / scale, (b - a * ratio) / scale);
}

double complex cexp(double complex z) {
    double size = exp(creal(z));
    if (size == 0 || cimag(z) == 0)
        return CMPLX(size, size == 0 ? 0 : cimag(z));
    return CMPLX(size * cos(cimag(z)), size * sin(cimag(z)));
}

double complex cpow(double complex z, double complex w) {
    return w == 0 ? 1 : cexp(w * clog(z));
}

/* The larger part comes from a sum, so that nothing cancels, and the other from that. */
double complex csqrt(double complex z) {
    double x = creal(z), y = cimag(z);
    double larger = sqrt((cabs(z) + fabs(x)) / 2), smaller = larger ? fabs(y) / (2 * larger) : 0;
    return x < 0 ? CMPLX(smaller, copysign(larger, y)) : CMPLX(larger, copysign(smaller, y));
}

double complex csinh(double complex z) {
    return CMPLX(sinh(creal(z)) * cos(cimag(z)), cosh(creal(z)) * sin(cimag(z)));
}

double complex ccosh(double complex z) {
    return CMPLX(cosh(creal(z)) * cos(cimag(z)), sinh(creal(z)) * sin(cimag(z)));
}

static double complex times_i(double complex z) { return CMPLX(-cimag(z), creal(z)); }

double complex ctanh(double complex z) { return csinh(z) / ccosh(z); }
double complex csin(double complex z) { return -times_i(csinh(times_i(z))); }
double complex ccos(double complex z) { return ccosh(times_i(z)); }
double complex ctan(double complex z) { return -times_i(ctanh(times_i(z))); }
