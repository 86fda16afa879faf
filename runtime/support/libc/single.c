/* The functions on floats, by way of those on doubles. */
#include <math.h>

float sqrtf(float x) { return (float)sqrt(x); }
float cbrtf(float x) { return (float)cbrt(x); }
float hypotf(float x, float y) { return (float)hypot(x, y); }
float powf(float x, float y) { return (float)pow(x, y); }
float expf(float x) { return (float)exp(x); }
float exp2f(float x) { return (float)exp2(x); }
float logf(float x) { return (float)log(x); }
float log2f(float x) { return (float)log2(x); }
float log10f(float x) { return (float)log10(x); }
float sinf(float x) { return (float)sin(x); }
float cosf(float x) { return (float)cos(x); }
float tanf(float x) { return (float)tan(x); }
float sinhf(float x) { return (float)sinh(x); }
float coshf(float x) { return (float)cosh(x); }
float tanhf(float x) { return (float)tanh(x); }
float asinf(float x) { return (float)asin(x); }
float acosf(float x) { return (float)acos(x); }
float atanf(float x) { return (float)atan(x); }
float atan2f(float y, float x) { return (float)atan2(y, x); }
float floorf(float x) { return (float)floor(x); }
float ceilf(float x) { return (float)ceil(x); }
float truncf(float x) { return (float)trunc(x); }
float roundf(float x) { return (float)round(x); }
float rintf(float x) { return (float)rint(x); }
long lroundf(float x) { return lround(x); }
float fmodf(float x, float y) { return (float)fmod(x, y); }
float frexpf(float x, int *exponent) { return (float)frexp(x, exponent); }
float ldexpf(float x, int exponent) { return (float)ldexp(x, exponent); }
float fabsf(float x) { return (float)fabs(x); }
float copysignf(float x, float y) { return (float)copysign(x, y); }
float fminf(float x, float y) { return (float)fmin(x, y); }
float fmaxf(float x, float y) { return (float)fmax(x, y); }

float nextafterf(float x, float towards) {
    if (isnan(x) || isnan(towards) || x == towards)
        return x == towards ? towards : NAN;
    union {
        float value;
        unsigned bits;
    } number = {x == 0 ? copysignf(0, towards) : x};
    number.bits += (towards > x) != signbit(number.value) ? 1 : -1;
    return number.value;
}

float modff(float x, float *whole) {
    double wide, fraction = modf(x, &wide);
    *whole = (float)wide;
    return (float)fraction;
}

void sincosf(float x, float *its_sine, float *its_cosine) {
    *its_sine = sinf(x);
    *its_cosine = cosf(x);
}
