// with: tidy
#include <stdio.h>

unsigned long long eighth(unsigned long long x) { return x / 8; }

unsigned last_digit(unsigned long long x) { return x % 10; }
