// with: tidy rotate ranges induction
#include <stdio.h>

void clear(int *p, int n) {
    for (int i = 0; i < n; i++)
        *p++ = 0;
}

int length(char *p) {
    int n = 0;
    while (*p++)
        n++;
    return n;
}
