/* A failed assertion is a run-time error at its line. */
#include <assert.h>
#include <stdio.h>

int main(void) {
    for (int left = 2;; left--) {
        assert(left > 0);
        printf("%d\n", left);
    }
}
