/* Random conversions with random flags, widths and precisions. */
#include "random.h"

static void random_format(char *format, const char *length, int letter) {
    *format++ = '%';
    for (const char *flag = "-+ #0"; *flag; flag++)
        /* glibc drops the zeros of %#g when rounding carries it into the exponent form. */
        if (below(4) == 0 && !(*flag == '#' && (letter == 'g' || letter == 'G')))
            *format++ = *flag;
    if (below(2))
        format += sprintf(format, "%d", 1 + below(25));
    if (below(2))
        format += sprintf(format, ".%d", below(8) ? below(20) : below(400));
    sprintf(format, "%s%c|", length, letter);
}

int main(void) {
    static const char *const lengths[] = {"", "l", "h", "hh", "z"};
    for (int round = read_rounds(); round > 0; round--) {
        char format[32];
        unsigned long long bits = random_bits();
        long long integer = below(8) ? (long long)bits >> below(64) : 0;
        const char *length = lengths[below(5)];
        random_format(format, length, "diuoxX"[below(6)]);
        printf("%s ", format);
        printf(" %d\n", printf(format, (int)integer));
        random_format(format, "ll", "diuoxX"[below(6)]);
        printf("%s ", format);
        printf(" %d\n", printf(format, integer));
        random_format(format, "", "ffeegggFEGaA"[below(12)]);
        printf("%s ", format);
        printf(" %d\n", printf(format, random_double()));
        random_format(format, "", 's');
        printf("%s ", format);
        printf(" %d\n", printf(format, &"some text"[below(10)]));
    }
    return 0;
}
