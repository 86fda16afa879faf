/* Complex numbers. */
#include <complex.h>
#include <stdio.h>

static double complex roots[3] = {1, -0.5 + 0.75 * I, CMPLX(2, -3)};
static const float complex unit = -I;
struct signal { char tag; double complex level; };

static void show(double complex z) { printf("%.6g%+.6gi\n", creal(z), cimag(z)); }
static int calls;
static double complex next(void) { return ++calls + 2.0 * I; }
static long double complex square(long double complex z) { return z * z; }

int main(void) {
    double complex z = 3 + 4 * I, w = {1 - 2 * I}, *p = roots;
    float complex small = z / 2;
    struct signal s = {'s', 2};
    show(z + w), show(z - w), show(z * w), show(z / w), show(-z), show(2 - z), show(1 / w);
    show(small * unit), show(square(w)), show(next() * next());
    z *= z;
    *p++ += z;
    s.level /= *p;
    w = w * I + w;
    show(roots[0]), show(s.level), show(w), show(calls > 1 ? 5 : w), show(roots[2]);
    double real = z;
    real += w;
    printf("%g %d %d %d %d ", real, (int)w, z == -7 + 24 * I, z != w, !(z - z));
    printf("%d %d %d\n", I ? 1 : 0, (int)sizeof small, (int)sizeof s);
    printf("%.6g %.6g %.6g\n", cabs(z), carg(w), cabsf(small));
    show(conj(z)), show(csqrt(z)), show(csqrt(-4)), show(cexp(w)), show(clog(w)), show(cpow(w, 2.5));
    show(csin(w)), show(ccos(w)), show(ctan(w));
    return 0;
}
