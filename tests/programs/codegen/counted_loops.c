// Every short trip count, and counters at the ends of the integers, for the passes that rewrite loops.
#include <limits.h>
#include <stdio.h>

int a[40];
char text[40];
unsigned sum;

void mix(unsigned n) { sum = sum * 33 + n; }

int main(void) {
    int most, top, huge;
    scanf("%d %d %d", &most, &top, &huge);
    for (int n = -1; n <= most; n++) {
        int i, s = 0;
        for (i = 0; i < n; i++) a[i] = i * n;
        mix(i);
        for (i = n; i >= 0; i--) s += a[i];
        for (i = 1; i <= n; i++) a[i] += a[i - 1];
        for (i = 0; i < n; i += 2) s ^= a[i] + a[n - i];
        mix(i);
        for (i = n; i > 2; i -= 4) s += a[i] * 3;
        mix(i);
        for (int *p = a; p < a + n + 1; p++) s += *p;
        for (i = 0; i < n; i++) text[i] = a[i];
        i = 0;
        do s += text[i]; while (++i < n);
        mix(s);
    }
    // The counter wraps, and only the break ends the loop.
    int steps = 0;
    for (int i = top - 2; i <= top; i++) {
        a[steps] = i;
        if (++steps == 6) break;
    }
    // Four times the bound wraps, so the test cannot move to a pointer.
    int found = 0;
    for (int i = 0; i < huge; i++) {
        if (a[i] == INT_MIN + 1) break;
        found++;
    }
    printf("%u %d %d\n", sum, steps, found);
    return 0;
}
