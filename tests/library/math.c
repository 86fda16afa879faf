/* The mathematical functions at special and random arguments. A result after `~` may differ from
   the peer's by a few units in the last place; one after `=` is exact. */
#include "random.h"
#include <float.h>
#include <math.h>

#define EXACT(f) {#f, '=', f}
#define CLOSE(f) {#f, '~', f}
#define COUNT(array) (int)(sizeof array / sizeof *array)

static const struct {
    const char *name;
    char kind;
    double (*apply)(double);
} unary[] = {
    EXACT(sqrt), EXACT(floor), EXACT(ceil),  EXACT(trunc), EXACT(round), EXACT(rint),  CLOSE(cbrt),
    CLOSE(exp),  CLOSE(exp2),  CLOSE(expm1), CLOSE(log),   CLOSE(log2),  CLOSE(log10), CLOSE(log1p),
    CLOSE(sin),  CLOSE(cos),   CLOSE(tan),   CLOSE(asin),  CLOSE(acos),  CLOSE(atan),  CLOSE(sinh),
    CLOSE(cosh), CLOSE(tanh),  CLOSE(asinh), CLOSE(acosh), CLOSE(atanh),
};

static const struct {
    const char *name;
    char kind;
    double (*apply)(double, double);
} binary[] = {
    EXACT(fmod), EXACT(remainder), EXACT(nextafter), CLOSE(pow), CLOSE(atan2), CLOSE(hypot),
};

static void show(const char *name, double x, double y, int kind, double result) {
    unsigned long long bits = isnan(result) ? 0x7ff8ULL << 48 : to_bits(result);
    printf("%s %a %a %c %016llx\n", name, isnan(x) ? 0 : x, isnan(y) ? 0 : y, kind, bits);
}

static void try_unary(double x) {
    for (int index = 0; index < COUNT(unary); index++)
        show(unary[index].name, x, 0, unary[index].kind, unary[index].apply(x));
}

static void try_binary(double x, double y) {
    for (int index = 0; index < COUNT(binary); index++)
        show(binary[index].name, x, y, binary[index].kind, binary[index].apply(x, y));
}

int main(void) {
    const double special[] = {
        0, 0.5, 1, 2, 3, 10, 1000, 709.9, 745.1, 0x1p52, DBL_MIN, DBL_MAX, 0x1p-1074, M_PI, HUGE_VAL,
        NAN, 1e22,
    };
    for (int i = 0; i < 2 * COUNT(special); i++) {
        double x = i % 2 ? -special[i / 2] : special[i / 2];
        try_unary(x);
        for (int j = 0; j < 2 * COUNT(special); j++)
            try_binary(x, j % 2 ? -special[j / 2] : special[j / 2]);
    }
    for (int round = read_rounds(); round > 0; round--) {
        double x = random_double(), y = random_double(), z = below(2) ? random_double() : -x * y;
        int exponent = below(4400) - 2200;
        try_unary(x);
        try_binary(x, y);
        show("fma", x, y, '=', fma(x, y, z));
        show("ldexp", x, exponent, '=', ldexp(x, exponent));
    }
    return 0;
}
