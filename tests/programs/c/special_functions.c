/* The error and gamma functions, and the rarer ones of <math.h>. */
#include <math.h>
#include <stdio.h>

int main(void) {
    static const double points[] = {-4.5, -0.25, 1e-12, 0.5, 2.9, 3, 11, 20.5};
    for (unsigned i = 0; i < sizeof points / sizeof *points; i++) {
        double x = points[i];
        printf("%.13g %.13g %.13g %.13g\n", erf(x), erfc(x), tgamma(x), lgamma(x));
    }
    int quotient;
    double rest = remquo(-29, points[5], &quotient);
    printf("%g %d %g %d ", rest, quotient % 8, logb(points[7]), ilogb(points[2]));
    printf("%.5f %.5Lf %ld\n", asinhf(points[3]), tanl(points[3]), lrintf(points[7]));
    return 0;
}
