/* The input side of scanf: looking ahead, and integers. */
#include <ctype.h>
#include <hirc/scan.h>

void __hirc_open_source(struct source *source, FILE *stream, const char *text) {
    *source = (struct source){stream, text, NOTHING_AHEAD, 0, NO_STOP, 0};
}

void __hirc_close_source(struct source *source) {
    if (source->ahead >= 0)
        ungetc(source->ahead, source->stream);
}

int __hirc_peek(struct source *source) {
    if (source->count == source->stop)
        return EOF;
    if (!source->stream) {
        unsigned char byte = (unsigned char)source->text[source->count];
        return byte ? byte : EOF;
    }
    if (source->ahead == NOTHING_AHEAD)
        source->ahead = fgetc(source->stream);
    return source->ahead;
}

void __hirc_skip_space(struct source *source) {
    while (isspace(__hirc_peek(source)))
        take(source);
}

bool __hirc_accept(struct source *source, int lower_case) {
    if (tolower(__hirc_peek(source)) != lower_case)
        return false;
    take(source);
    return true;
}

bool __hirc_accept_sign(struct source *source) {
    return !__hirc_accept(source, '+') && __hirc_accept(source, '-');
}

int __hirc_accept_digit(struct source *source, int base) {
    int byte = __hirc_peek(source);
    int digit = isdigit(byte) ? byte - '0' : isalpha(byte) ? tolower(byte) - 'a' + 10 : base;
    if (digit >= base)
        return -1;
    take(source);
    source->valid = source->count;
    return digit;
}

bool __hirc_read_integer(struct source *source, int base, struct integer *to) {
    int start = source->count;
    *to = (struct integer){0, __hirc_accept_sign(source), false};
    if ((base == 0 || base == 16) && __hirc_accept_digit(source, 1) == 0)
        base = __hirc_accept(source, 'x') ? 16 : base ? base : 8;
    if (base == 0)
        base = 10;
    for (int digit; (digit = __hirc_accept_digit(source, base)) >= 0;) {
        /* The first test spares most digits the division. */
        if (to->magnitude >= WIDEST_MAX / 36 && to->magnitude > (WIDEST_MAX - digit) / base)
            to->overflow = true;
        to->magnitude = to->magnitude * (unsigned)base + (unsigned)digit;
    }
    return source->valid > start;
}
