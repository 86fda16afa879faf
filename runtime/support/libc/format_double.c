/* The conversions %f, %e, %g and %a, correctly rounded. */
#include <hirc/bits.h>
#include <hirc/decimal.h>
#include <hirc/format.h>
#include <math.h>
#include <string.h>

/* How to lay the digits of a number out. */
struct layout {
    /* The place of the first digit after the point, and how many are shown from there. */
    int point, precision;
    /* `e` or `p`, or 0 for no exponent. */
    int marker;
    int exponent;
};

static struct layout lay_out_digits(struct decimal *number, double value, int spec, int precision) {
    __hirc_decimal_load(number, significand_of(value));
    __hirc_decimal_scale(number, exponent_of(value) - FRACTION_BITS);
    if (value == 0)
        number->first = number->last = POINT - 1;

    int letter = (spec & LETTER) | LOWER_CASE;
    if (precision < 0)
        precision = 6;
    /* The precision of %g counts the digit before the point too. */
    if (letter == 'g' && precision > 0)
        precision--;
    __hirc_decimal_round(number, (letter == 'f' ? POINT : number->first + 1) + precision);

    int exponent = POINT - 1 - number->first;
    struct layout layout = {number->first + 1, precision, 'e', exponent};
    if (letter == 'f')
        layout = (struct layout){POINT, precision, 0, 0};
    else if (letter == 'g' && exponent >= -4 && exponent <= precision)
        layout = (struct layout){POINT, precision - exponent, 0, 0};
    if (letter == 'g' && !(spec & ALTERNATE))
        layout.precision = number->last > layout.point ? number->last - layout.point : 0;
    return layout;
}

/* Fills `number` with hexadecimal digits, so that they are emitted as decimal ones are. */
static struct layout lay_out_hexadecimal(struct decimal *number, double value, int precision) {
    enum { DIGITS = FRACTION_BITS / 4 };
    unsigned long long bits = significand_of(value);
    if (precision >= 0 && precision < DIGITS) {
        unsigned long long unit = 1ULL << 4 * (DIGITS - precision);
        bits = (bits + unit / 2 - !(bits & unit)) & -unit;
    }
    number->first = 0;
    number->last = 1;
    for (int place = DIGITS; place >= 0; place--, bits >>= 4) {
        number->digit[place] = bits & 15;
        if (bits & 15 && number->last <= place)
            number->last = place + 1;
    }
    int exponent = value == 0 ? 0 : exponent_of(value);
    return (struct layout){1, precision < 0 ? number->last - 1 : precision, 'p', exponent};
}

/* Writes the exponent backwards from `end`, and returns where it starts. */
static char *exponent_text(char *end, const struct layout *layout, int spec) {
    if (!layout->marker)
        return end;
    int negative = layout->exponent < 0;
    char *text = __hirc_digits(end, negative ? -layout->exponent : layout->exponent, 10, 0);
    while (end - text < (layout->marker == 'e' ? 2 : 1))
        *--text = '0';
    *--text = negative ? '-' : '+';
    *--text = (char)(layout->marker - LOWER_CASE + (spec & LOWER_CASE));
    return text;
}

void __hirc_format_double(struct sink *sink, double value, int spec, int width, int precision) {
    char prefix[8];
    /* The sign of a computed NaN differs between SPIM, MARS and Linux, so it is not shown. */
    strcpy(prefix, sign_of(signbit(value) && !isnan(value), spec));
    int lower_case = spec & LOWER_CASE;
    if (!isfinite(value)) {
        strcat(prefix, isnan(value) ? (lower_case ? "nan" : "NAN") : (lower_case ? "inf" : "INF"));
        __hirc_format_string(sink, prefix, spec, width, -1);
        return;
    }

    struct decimal number;
    struct layout layout;
    if (((spec & LETTER) | LOWER_CASE) == 'a') {
        strcat(prefix, lower_case ? "0x" : "0X");
        layout = lay_out_hexadecimal(&number, value, precision);
    } else {
        layout = lay_out_digits(&number, value, spec, precision);
    }

    char text[8], *end = text + sizeof text;
    char *exponent = exponent_text(end, &layout, spec);
    int start = number.first < layout.point ? number.first : layout.point - 1;
    int stop = layout.point + layout.precision;
    int has_point = layout.precision > 0 || spec & ALTERNATE;
    int length = stop - start + has_point + (int)(end - exponent);

    int after = __hirc_begin_field(sink, spec, width, prefix, length);
    for (int place = start; place < stop; place++) {
        __hirc_emit(sink, digit_name(digit_at(&number, place), spec));
        if (place == layout.point - 1 && has_point)
            __hirc_emit(sink, '.');
    }
    __hirc_emit_text(sink, exponent, (int)(end - exponent));
    __hirc_emit_many(sink, ' ', after);
}
