// with: tidy
#include <stdio.h>

long long variable(long long x, long long d) { return x / d; }

long long negative(long long x) { return x / -8; }
