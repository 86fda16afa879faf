/* What GCC turns into calls of libgcc and of glibc's inner names. GCC builds this one for hirc. */
#include "random.h"
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>

static void integers(unsigned long long a, unsigned long long b, int shift) {
    printf("%llx %llx %llx %llx", a / b, a % b, (long long)a / (long long)b,
           (long long)a % (long long)b);
    printf(" %llx %llx %llx", a << shift, a >> shift, (long long)a >> shift);
    printf(" %a %a %a %a", (double)a, (float)a, (double)(long long)a, (float)(long long)a);
    printf(" %x %llx", __builtin_bswap32((unsigned)a), (unsigned long long)__builtin_bswap64(a));
    printf(" %d %d %d\n", __builtin_popcountll(a), __builtin_clzll(b), __builtin_ctzll(b));
}

int main(void) {
    for (int round = read_rounds(); round > 0; round--) {
        unsigned long long a = random_bits(), b = random_bits();
        b = b >> below(64) | 2;
        integers(a, b, below(64));
        double x = (double)(b >> 2) / 3;
        printf("%lld %lld", (long long)-x, (long long)(float)x);
        printf(" %llu %llu", (unsigned long long)x, (unsigned long long)(float)x);
        printf(" %f %f\n", sin(x), cos(x));
    }
    for (int c = EOF; c < 256; c++) {
        printf("%d%d%d%d%d%d", !isalnum(c), !isalpha(c), !isblank(c), !iscntrl(c), !isdigit(c),
               !isgraph(c));
        printf("%d%d%d%d%d%d", !islower(c), !isprint(c), !ispunct(c), !isspace(c), !isupper(c),
               !isxdigit(c));
        printf(" %d %d\n", tolower(c), toupper(c));
    }
    int number = 0, found = sscanf("12", "%d", &number);
    assert(found == 1);
    strtol("99999999999", NULL, 10);
    printf("%d %d\n", number, errno);
    return 0;
}
