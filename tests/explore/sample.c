#include <stdio.h>

int factorial(int n) {
    int total = 1;
    while (n > 0) {
        total = total * n;
        n = n - 1;
    }
    return total;
}

int seed;

int next(void) {
    scanf("%d", &seed);
    return seed;
}

/* More values outlast the calls than there are saved registers. */
int crowded(void) {
    int a = next(), b = next(), c = next(), d = next(), e = next(), f = next();
    int g = next(), h = next(), i = next(), j = next(), k = next(), l = next();
    return next() + (a ^ b) + (c ^ d) + (e ^ f) + (g ^ h) + (i ^ j) + (k ^ l);
}

int main(void) {
    printf("%d ", factorial(next()));
    printf("%d </script><!-- <b id=leak> &amp; /*SLOT*/\n", crowded());
    return 0;
}
