/* Absolute values, and quotients with remainders. */
#include <stdlib.h>

int abs(int value) { return value < 0 ? -value : value; }
long labs(long value) { return value < 0 ? -value : value; }
long long llabs(long long value) { return value < 0 ? -value : value; }

/* The library is compiled without the compiler's own check. */
static void check_divisor(int is_zero) {
    if (is_zero)
        __builtin_hirc_fail("division by zero");
}

div_t div(int dividend, int divisor) {
    check_divisor(divisor == 0);
    return (div_t){dividend / divisor, dividend % divisor};
}

ldiv_t ldiv(long dividend, long divisor) {
    check_divisor(divisor == 0);
    return (ldiv_t){dividend / divisor, dividend % divisor};
}

lldiv_t lldiv(long long dividend, long long divisor) {
    check_divisor(divisor == 0);
    return (lldiv_t){dividend / divisor, dividend % divisor};
}
