// with: tidy
#include <stdio.h>

unsigned little(unsigned char *p) { return p[4] | p[5] << 8 | p[6] << 16 | (unsigned)p[7] << 24; }
