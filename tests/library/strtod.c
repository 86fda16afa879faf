/* Numbers read back from text: exact ties, their neighbours, and random characters. */
#include "random.h"
#include <errno.h>
#include <math.h>
#include <stdlib.h>

static void read_real(const char *text) {
    char *end;
    double wide = strtod(text, &end), narrow = strtof(text, NULL);
    if (isnan(wide))
        wide = narrow = 1;
    printf("%.40s: %016llx %016llx %d\n", text, to_bits(wide), to_bits(narrow), (int)(end - text));
}

static void read_integer(const char *text, int base) {
    char *end;
    errno = 0;
    long narrow = strtol(text, &end, base);
    printf("%s in %d: %ld %d %d", text, base, narrow, (int)(end - text), errno);
    printf(" %lu %lld", strtoul(text, NULL, base), strtoll(text, NULL, base));
    printf(" %llu\n", strtoull(text, NULL, base));
}

/* The decimal that is exactly halfway between a double and the next. */
static void write_tie(char *text, double low) {
    static char other[1500];
    sprintf(text, "%01400.1080f", low);
    sprintf(other, "%01400.1080f", nextafter(low, HUGE_VAL));
    int carry = 0;
    for (int place = 0; text[place]; place++) {
        if (text[place] != '.') {
            int sum = 10 * carry + text[place] + other[place] - 2 * '0';
            text[place] = (char)('0' + sum / 2);
            carry = sum % 2;
        }
    }
    carry = 0;
    for (int place = 1399; place >= 0; place--) {
        if (text[place] != '.') {
            int digit = text[place] - '0' + carry;
            text[place] = (char)('0' + digit % 10);
            carry = digit / 10;
        }
    }
}

static void write_soup(char *text) {
    static const char *const parts[] = {
        "0", "1", "9", "5", "00", "2147483648", "4294967295", "922337203685477580", ".", "e", "E-",
        "+", "-", " ", "0x", "p", "f", "inf", "inity", "nan", "(a)", "30", "z",
    };
    *text = 0;
    for (int count = 1 + below(5); count > 0; count--)
        strcat(text, parts[below(sizeof parts / sizeof *parts)]);
}

int main(void) {
    static char text[1500];
    for (int round = read_rounds(); round > 0; round--) {
        double value = random_double();
        sprintf(text, "%.*e", below(25), value);
        read_real(text);
        int exponent = below(2200) - 1150;
        sprintf(text, "0x%llx.8%dp%d", random_bits() >> 11, below(2), exponent);
        read_real(text);
        if (round % 16 == 0) {
            write_tie(text, fabs(value));
            read_real(text);
            read_real(strcat(text, "0001"));
        }
        write_soup(text);
        read_real(text);
        read_integer(text, "\0\10\12\20\44"[below(5)]);
    }
    return 0;
}
