// with: tidy
#include <stdlib.h>
int f(int x) {
    int *pair = malloc(8);
    pair[1] = x;
    x += pair[1];
    free(pair);
    return x;
}
