/* The conversions %d, %i, %u, %o, %x and %p. */
#include <hirc/format.h>

void __hirc_format_integer(struct sink *sink, widest value, int spec, int width, int precision) {
    const char *prefix = "";
    unsigned base = 10;
    int letter = spec & LETTER;
    if (letter == 'd' || letter == 'i') {
        int negative = value > WIDEST_MAX / 2;
        prefix = sign_of(negative, spec);
        value = negative ? -value : value;
    } else if (letter == 'o') {
        base = 8;
    } else if (letter == 'p' && !value) {
        __hirc_format_text(sink, "(nil)", 5, spec, width);
        return;
    } else if (letter != 'u') {
        base = 16;
        if (value && (spec & ALTERNATE || letter == 'p'))
            prefix = letter == 'X' ? "0X" : "0x";
    }

    char text[22], *end = text + sizeof text;
    char *digits = __hirc_digits(end, value, base, spec);
    int length = (int)(end - digits);
    if (precision >= 0)
        spec &= ~ZERO;
    else
        precision = 1;
    if (base == 8 && spec & ALTERNATE && precision <= length)
        precision = length + 1;
    int zeros = precision > length ? precision - length : 0;

    int after = __hirc_begin_field(sink, spec, width, prefix, zeros + length);
    __hirc_emit_many(sink, '0', zeros);
    __hirc_emit_text(sink, digits, length);
    __hirc_emit_many(sink, ' ', after);
}
