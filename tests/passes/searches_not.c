// with: tidy
#include <stdio.h>

// Nothing in the test would become fixed, and an inner loop would hide the counter.
int total(int *a, int n, int x) {
    int sum = 0, i = 0;
    do {
        if (a[i] != x)
            continue;
        for (int j = 0; j < i; j++)
            sum += a[j] * a[i - j] / (j + 1);
    } while (++i < n);
    return sum;
}
