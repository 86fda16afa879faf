#include <stdio.h>

int square(int x) { return x * x; }

int sum(int n) {
    int total = 0;
    for (int i = 1; i <= n; i++)
        total += square(i);
    return total;
}

int main(void) {
    printf("%d\n", sum(4));
    return 0;
}
