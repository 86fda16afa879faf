/* Mathematical functions. None sets errno. */
#ifndef __HIRC_MATH_H
#define __HIRC_MATH_H

typedef float float_t;
typedef double double_t;

#define HUGE_VAL __builtin_inf()
#define HUGE_VALF ((float)__builtin_inf())
#define HUGE_VALL ((long double)__builtin_inf())
#define INFINITY ((float)__builtin_inf())
#define NAN ((float)__builtin_nan(""))

#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_2_SQRTPI 1.1283791670955126
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4

int __hirc_classify(double, int), isnan(double), isinf(double), isfinite(double), signbit(double);
#if defined __HIRC_PROGRAM && !defined __cplusplus
/* As in GCC for MIPS, it gives the sign bit where it lies, unless the number is a constant. */
#define signbit(x) (__builtin_constant_p(x) ? (signbit)(x) : (int)((unsigned)(signbit)(x) << 31))
#endif
#define fpclassify(x) __hirc_classify(x, sizeof(x) == sizeof(float) ? -126 : -1022)
#define isnormal(x) (fpclassify(x) == FP_NORMAL)
#define isgreater(x, y) ((x) > (y))
#define isgreaterequal(x, y) ((x) >= (y))
#define isless(x, y) ((x) < (y))
#define islessequal(x, y) ((x) <= (y))
#define isunordered(x, y) (isnan(x) | isnan(y))

double sqrt(double), cbrt(double), hypot(double, double), pow(double, double);
double exp(double), exp2(double), expm1(double);
double log(double), log2(double), log10(double), log1p(double);
double sin(double), cos(double), tan(double);
void sincos(double, double *, double *), sincosf(float, float *, float *);
double asin(double), acos(double), atan(double), atan2(double, double);
double sinh(double), cosh(double), tanh(double), asinh(double), acosh(double), atanh(double);
double floor(double), ceil(double), trunc(double), round(double), rint(double), nearbyint(double);
long lround(double), lrint(double);
long long llround(double), llrint(double);
double fmod(double, double), remainder(double, double), modf(double, double *);
double frexp(double, int *), ldexp(double, int), scalbn(double, int);
double fabs(double), copysign(double, double), nextafter(double, double);
double fmin(double, double), fmax(double, double), fdim(double, double);
double fma(double, double, double);
double erf(double), erfc(double), tgamma(double), lgamma(double);

float sqrtf(float), cbrtf(float), hypotf(float, float), powf(float, float);
float expf(float), exp2f(float), logf(float), log2f(float), log10f(float);
float sinf(float), cosf(float), tanf(float), sinhf(float), coshf(float), tanhf(float);
float asinf(float), acosf(float), atanf(float), atan2f(float, float);
float floorf(float), ceilf(float), truncf(float), roundf(float), rintf(float);
float fmodf(float, float), modff(float, float *), frexpf(float, int *), ldexpf(float, int);
float fabsf(float), copysignf(float, float), fminf(float, float), fmaxf(float, float);
float nextafterf(float, float);
long lroundf(float);

#define sqrtl sqrt
#define powl pow
#define expl exp
#define logl log
#define sinl sin
#define cosl cos
#define floorl floor
#define ceill ceil
#define roundl round
#define fmodl fmod
#define fabsl fabs

#endif

/* In C++ this name of the header makes the overloads global. */
#if defined __cplusplus && !defined __HIRC_IN_STD
#include <cstdlib>
using namespace std;
#endif
