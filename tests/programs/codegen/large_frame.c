// Offsets from $sp beyond 16 bits: arrays, saved registers and arguments on the stack.
#include <stdio.h>

int walk(int depth, int a, int b, int c, int d, int e, int f, int g, int h, int i) {
    short first[17000];
    char second[30000];
    for (int k = 0; k < 17000; k += 1699)
        first[k] = k + a;
    second[29999] = e;
    first[16999] = i;
    int below = depth > 0 ? walk(depth - 1, b, c, d, e, f, g, h, i, a + depth) : 0;
    return below * 3 + first[1699 * depth] + first[16999] + second[29999] + f + g + h;
}

int main(void) {
    printf("%d\n", walk(2, 1, 2, 3, 4, 5, 6, 7, 8, 9));
    return 0;
}
