/* Arithmetic, comparisons and conversions of float and double, shown as bits. */
#include <stdio.h>

static void show(double value) {
    union { double value; unsigned words[2]; } number = {value};
    printf("%08x%08x ", number.words[1], number.words[0]);
}

static float average(float a, float b) {
    return (a + b) / 2;
}

int main(void) {
    volatile double third = 1.0 / 3, zero = 0;
    volatile float tenth = 0.1f;
    show(third * 3 - 1), show(-zero), show(tenth * tenth), show(tenth * third);
    show(average(tenth, 1)), show((float)third), show(1 / zero);
    putchar('\n');

    double nan = zero / zero;
    printf("%d%d%d%d%d", nan == nan, nan != nan, nan < 1, nan >= 1, !nan);
    printf(" %d%d%d\n", -zero == zero, tenth > 0.1, third <= tenth);

    volatile unsigned big = 4000000001U;
    volatile long long huge = -9007199254740993LL;
    show(big), show((float)big), show((double)huge), show((float)(unsigned long long)huge);
    printf("\n%d %u %lld", (int)(third * -8), (unsigned)(third * 1e10), (long long)(third * -1e18));
    printf(" %llu %d\n", (unsigned long long)(third * 4e19), (_Bool)tenth);

    int whole = 7;
    whole *= 1.5;
    tenth++;
    printf("%d %d\n", whole, (int)(tenth * 100));
    return 0;
}
