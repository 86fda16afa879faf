/* Text to floating point, correctly rounded. */
#include <ctype.h>
#include <errno.h>
#include <hirc/decimal.h>
#include <hirc/scan.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* No tie between two doubles has more significant digits. */
    DIGITS_THAT_MATTER = 800,
    /* Beyond these powers of ten everything is infinite or zero. */
    MOST_DIGITS = 310,
    LEAST_DIGITS = -330,
    /* A power of two that is out of every range. */
    FAR = 1 << 27,
};

/* A binary format: its bits of precision, and the exponent of its greatest numbers. */
struct format {
    int precision, greatest;
};

static unsigned long long infinity(struct format format) {
    return (2ULL * (unsigned)format.greatest + 1) << (format.precision - 1);
}

/* The bits of the number nearest to number * 2^exponent. */
static unsigned long long nearest(struct decimal *number, int exponent, struct format format) {
    if (number->first == number->last)
        return 0;
    /* Bring the number between a half and one. Three doublings never add a whole digit. */
    while (number->first != POINT || number->digit[POINT] < 5) {
        int shift = number->first == POINT ? 1 : 3 * (number->first - POINT);
        __hirc_decimal_scale(number, shift);
        exponent -= shift;
    }

    int biased = exponent - 1 + format.greatest;
    int precision = biased > 0 ? format.precision : format.precision + biased - 1;
    unsigned long long bits = 0;
    if (precision >= 0) {
        __hirc_decimal_scale(number, precision);
        __hirc_decimal_round(number, POINT);
        for (int place = number->first; place < POINT; place++)
            bits = bits * 10 + (unsigned)digit_at(number, place);
    }
    /* The leading one of the significand adds the last 1 to the exponent field. */
    if (biased > 2 * format.greatest)
        bits = infinity(format);
    else if (biased > 0)
        bits += (unsigned long long)(biased - 1) << (format.precision - 1);
    if (bits == infinity(format) || bits >> (format.precision - 1) == 0)
        errno = ERANGE;
    return bits;
}

static int read_exponent(struct source *source, int marker) {
    if (!__hirc_accept(source, marker))
        return 0;
    bool negative = __hirc_accept_sign(source);
    int exponent = 0;
    for (int digit; (digit = __hirc_accept_digit(source, 10)) >= 0;)
        exponent = exponent < FAR ? exponent * 10 + digit : exponent;
    return negative ? -exponent : exponent;
}

/* Reads digits and a point, and keeps the significant ones from digit[0] on. Returns how many of
   them are before the point, which is negative for 0.01. */
static int read_digits(struct source *source, int base, struct decimal *number) {
    int whole = 0;
    bool after_point = false;
    number->first = number->last = 0;
    number->inexact = false;
    for (;;) {
        bool valid_so_far = source->valid == source->count;
        int digit = __hirc_accept_digit(source, base);
        if (digit < 0) {
            if (after_point || !__hirc_accept(source, '.'))
                return whole;
            after_point = true;
            source->valid += valid_so_far;
        } else if (digit == 0 && number->last == 0) {
            whole -= after_point;
        } else {
            whole += !after_point;
            if (number->last < DIGITS_THAT_MATTER)
                number->digit[number->last++] = (unsigned char)digit;
            else
                number->inexact |= digit != 0;
        }
    }
}

/* These two turn what `read_digits` left into a number, and return its power of two. */
static int place_decimal(struct decimal *number, int whole) {
    int first = whole > MOST_DIGITS || whole < LEAST_DIGITS ? POINT : POINT - whole;
    __hirc_decimal_trim(number);
    for (; first + number->last > PLACES; number->last--)
        number->inexact = true;
    memmove(number->digit + first, number->digit, (size_t)number->last);
    number->first = first;
    number->last += first;
    __hirc_decimal_trim(number);
    return whole > MOST_DIGITS ? FAR : whole < LEAST_DIGITS ? -FAR : 0;
}

static int place_hexadecimal(struct decimal *number, int whole) {
    enum { KEPT = 15 };
    unsigned long long value = 0;
    __hirc_decimal_trim(number);
    for (int place = 0; place < KEPT; place++)
        value = value << 4 | (unsigned)digit_at(number, place);
    /* The lowest bit is far below the rounding, so it can stand for all that follows. */
    __hirc_decimal_load(number, value | (number->last > KEPT || number->inexact));
    return 4 * (whole - KEPT);
}

static bool accept_word(struct source *source, const char *word) {
    for (; *word; word++)
        if (!__hirc_accept(source, *word))
            return false;
    source->valid = source->count;
    return true;
}

static unsigned long long read_magnitude(struct source *source, struct format format) {
    int first = tolower(__hirc_peek(source));
    if (first == 'i') {
        if (accept_word(source, "inf"))
            accept_word(source, "inity");
        return infinity(format);
    }
    if (first == 'n') {
        if (accept_word(source, "nan") && __hirc_accept(source, '(')) {
            while (isalnum(__hirc_peek(source)) || __hirc_peek(source) == '_')
                take(source);
            accept_word(source, ")");
        }
        return infinity(format) | 1ULL << (format.precision - 2);
    }

    struct decimal number;
    bool hexadecimal = __hirc_accept_digit(source, 1) == 0 && __hirc_accept(source, 'x');
    int whole = read_digits(source, hexadecimal ? 16 : 10, &number);
    if (source->valid != source->count)
        return 0;
    int exponent = hexadecimal ? place_hexadecimal(&number, whole) + read_exponent(source, 'p')
                               : place_decimal(&number, whole + read_exponent(source, 'e'));
    return nearest(&number, exponent, format);
}

bool __hirc_read_real(struct source *source, void *to, bool is_double) {
    source->valid = -1;
    bool negative = __hirc_accept_sign(source);
    struct format format = is_double ? (struct format){53, 1023} : (struct format){24, 127};
    unsigned long long bits = read_magnitude(source, format);
    if (source->valid < 0)
        return false;
    if (is_double)
        *(unsigned long long *)to = bits | (unsigned long long)negative << 63;
    else
        *(unsigned *)to = (unsigned)bits | (unsigned)negative << 31;
    return true;
}

static void convert(const char *text, char **end, void *to, bool is_double) {
    struct source source;
    __hirc_open_source(&source, NULL, text);
    __hirc_skip_space(&source);
    bool found = __hirc_read_real(&source, to, is_double);
    if (end)
        *end = (char *)text + (found ? source.valid : 0);
}

double strtod(const char *text, char **end) {
    double value = 0;
    convert(text, end, &value, true);
    return value;
}

float strtof(const char *text, char **end) {
    float value = 0;
    convert(text, end, &value, false);
    return value;
}

long double strtold(const char *text, char **end) {
    return strtod(text, end);
}

double atof(const char *text) {
    return strtod(text, NULL);
}
