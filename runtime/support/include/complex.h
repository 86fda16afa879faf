/* Complex numbers. */
#ifndef __HIRC_COMPLEX_H
#define __HIRC_COMPLEX_H

#define complex _Complex
#define _Complex_I __builtin_complex(0.0f, 1.0f)
#define I _Complex_I

#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#define CMPLXF(re, im) __builtin_complex((float)(re), (float)(im))
#define CMPLXL(re, im) __builtin_complex((long double)(re), (long double)(im))

double creal(double complex), cimag(double complex), cabs(double complex), carg(double complex);
double complex conj(double complex), cexp(double complex), clog(double complex);
double complex csqrt(double complex), cpow(double complex, double complex);
double complex csin(double complex), ccos(double complex), ctan(double complex);
double complex csinh(double complex), ccosh(double complex), ctanh(double complex);

#define crealf(z) ((float)creal(z))
#define cimagf(z) ((float)cimag(z))
#define cabsf(z) ((float)cabs(z))
#define cargf(z) ((float)carg(z))
#define conjf(z) ((float complex)conj(z))
#define cexpf(z) ((float complex)cexp(z))
#define clogf(z) ((float complex)clog(z))
#define csqrtf(z) ((float complex)csqrt(z))
#define csinf(z) ((float complex)csin(z))
#define ccosf(z) ((float complex)ccos(z))
#define ctanf(z) ((float complex)ctan(z))
#define csinhf(z) ((float complex)csinh(z))
#define ccoshf(z) ((float complex)ccosh(z))
#define ctanhf(z) ((float complex)ctanh(z))
#define cpowf(z, w) ((float complex)cpow(z, w))

#define creall creal
#define cimagl cimag
#define cabsl cabs
#define cargl carg
#define conjl conj
#define cexpl cexp
#define clogl clog
#define csqrtl csqrt
#define csinl csin
#define ccosl ccos
#define ctanl ctan
#define csinhl csinh
#define ccoshl ccosh
#define ctanhl ctanh
#define cpowl cpow

#endif
