/* Doubles are printed from their exact value, and ties go to even. */
#include <math.h>
#include <stdio.h>

int main(void) {
    printf("%f %.2f %.0f %.0f %.1f %.20f\n", 3.14159, 2.675, 0.5, 1.5, 0.25, 0.1);
    printf("%e %.2E %e %.0e\n", 12345.678, 0.00012345, 0.0, 9.5);
    printf("%g %g %g %g %g %G\n", 100000.0, 1000000.0, 0.0001, 0.00001, 999999.5, 1e-10);
    printf("[%8.2f] [%-8.2f] [%08.2f] [%+.1f] [%#.0f] [%#g]\n", 1.5, 1.5, -1.5, 2.0, 3.0, 1.0);
    printf("%.0f %f %.17g %a %.1a\n", 1e23, -0.0, 1 / 3.0, 0.75, 1.97);
    printf("%f %5.1F %06e %f\n", HUGE_VAL, -HUGE_VAL, HUGE_VAL, (double)1.1f);
    printf("%lld %llu %llx %22lld\n", -9223372036854775807LL - 1, -1ULL, 1ULL << 40, 10000000000LL);
    return 0;
}
