// Sums of products, which may build up in `lo`, and comparisons of the floats that are hard to subtract.
#include <math.h>
#include <stdio.h>

static unsigned a[13], b[13];

static unsigned dot(const unsigned *x, const unsigned *y, int n, unsigned sum) {
    for (int i = 0; i < n; i++)
        sum += x[i] * y[i];
    return sum;
}

static unsigned mixed(const unsigned *x, const unsigned *y, int n, unsigned sum) {
    unsigned before = 0;
    for (int i = 0; i < n; i++) {
        before = sum;
        sum -= x[i] * y[i];
    }
    for (int i = 1; i < n; i++)
        sum = sum + x[i] * x[i] - y[i] * y[i - 1] + x[i] / (y[i] | 1);
    sum = sum + x[0] * y[1] - x[1] * y[0] + x[2] * y[2] + x[3] * y[3];
    return sum ^ before ^ (unsigned)((long long)(int)sum * (int)x[4] >> 20);
}

static int order(double x, double y) {
    return (x < y) + 2 * (x > y) + 4 * ((float)x < (float)y) + 8 * (fabs(x) > y);
}

int main(void) {
    unsigned (*volatile sums[])(const unsigned *, const unsigned *, int, unsigned) = {dot, mixed};
    static volatile double reals[] = {-INFINITY, -1e308, -0.0, 0, 5e-324, 1e308, INFINITY, NAN};
    for (unsigned i = 0; i < 13; i++)
        a[i] = i * 2654435761u, b[i] = 40503u - i * i * 99991u;
    for (int n = 0; n <= 13; n++)
        printf("%x %x\n", sums[0](a, b, n, 7), sums[1](a, b, n, n));
    for (int i = 0; i < 8; i++) {
        for (int j = 0; j < 8; j++)
            printf("%x", order(reals[i], reals[j]));
        printf("\n");
    }
    return 0;
}
