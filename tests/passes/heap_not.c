// with: tidy
// The first block is seen by others, and the second may be freed twice.
#include <stdlib.h>
int *seen;
void f(int again) {
    free(seen = malloc(8));
    int *block = malloc(8);
    free(block);
    if (again)
        free(block);
}
