#inlcude <stdio.h>
#define SIZE 1
#define SIZE 2
#define twice(x, x) x
#define max(a, b) a
int n = max(1);
#endif
#error stop here
#if 1
#include <stdoi.h>
