// with: tidy rotate ranges induction
#include <stdio.h>

// The search may end long before n, and p + n may wrap.
int has_zero(int *p, int n) {
    for (int i = 0; i < n; i++)
        if (*p++ == 0)
            return 1;
    return 0;
}
