/* The usual functions of <math.h>. */
#include <math.h>
#include <stdio.h>

int main(void) {
    volatile double x = 2.5;
    printf("%g %g %g %g %g %g\n", floor(-x), ceil(-x), round(x), trunc(-x), fabs(-x), fmod(7, x));
    printf("%.17g %.17g %.17g %g\n", sqrt(x), exp(x), log(x), log10(x * 400));
    printf("%.17g %g %g\n", pow(x, x), pow(x * 4, 15), pow(-x, -3));
    printf("%.17g %.17g %.17g\n", sin(x), cos(x * 1e22), atan2(-1, -x));
    printf("%d %d %g\n", isnan(sqrt(-x)) != 0, isinf(log(x - x)) != 0, hypot(x, 6));
    return 0;
}
