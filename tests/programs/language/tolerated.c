/* What the standard forbids and GCC accepts with a warning, and GCC's macros for types. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int month[12] = {31, 28, 31};
int *from_one = month - 1, *beyond = month + 20;
const char *before = "text" - 2;
const double pi = 4 * atan(1), side = sqrt(16.0);
int letters = strlen("four");

int extra[2] = {1, 2, 3, 4}, single = {5, 6};
char cut[2] = "abcd";
struct pair { int a, b } pair = {1, 2, 3};
int old(a, b);

int first(int *p) { return p[0]; }
int old(int a, int b) { return a - b; }

void show(int n) {
    if (n < 0)
        return printf("negative\n");
    printf("%d\n", n);
}

float main(void) {
    int a[3] = {6}, *p = &a;
    long address = p;
    char *bytes = address;
    printf("%d %d %d %d\n", first(&a), *bytes, p == address, p != bytes);
    printf("%d %d\n", from_one[2] + beyond[-18], before[2]);
    show(-1);
    printf("%.5f %g %d\n", pi, side, letters);
    printf("%d %d %.2s %d %d\n", extra[1], single, cut, pair.b, old(5, 3));
    printf("%d %d\n", (int)sizeof(void), (address ? p : 1) == a);
    later(1, 2);
    __UINT32_TYPE__ most = __INT32_MAX__;
    __INT_LEAST8_TYPE__ small = __INT8_MAX__;
    uint size = __SIZEOF_DOUBLE__;
    printf("%u %d %u %llu %g\n", most, small, size, __UINT64_MAX__, __FLT_EPSILON__);
    printf("100%\n");
    printf("%d %'d\n", sscanf("1.5", "%.1f", &address), 12345);
    exit(0);
}

void later(int n) { show(n); }
