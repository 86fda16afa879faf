/* C++'s input of integers. A bad one is stored as 0, and one out of range as the nearest there is. */
#include <hirc/ios.h>
#include <hirc/scan.h>
#include <limits.h>

static int base_of(int flags) {
    int field = flags & IOS_BASEFIELD;
    return field == IOS_HEX ? 16 : field == IOS_OCT ? 8 : field ? 10 : 0;
}

/* `most` is the type's greatest value. A negative number wraps if the type is not signed. */
static widest extract_integer(struct ios *stream, widest most, bool is_signed) {
    struct source source;
    struct integer number;
    __hirc_open_source(&source, stdin, NULL);
    bool found = __hirc_read_integer(&source, base_of(stream->flags), &number);
    if (__hirc_peek(&source) == EOF)
        stream->state |= EOFBIT;
    __hirc_close_source(&source);
    widest limit = most + (is_signed && number.negative);
    bool fits = !number.overflow && number.magnitude <= limit;
    if (!found || !fits)
        stream->state |= FAILBIT;
    return fits ? signed_value(&number) : limit;
}

/* In two's complement, one more than the greatest value is the least. */
#define EXTRACT(type, most, is_signed)                                                             \
    if (!__hirc_begin_extraction(stream))                                                          \
        return false;                                                                              \
    *to = (type)extract_integer(stream, (widest)(most), is_signed);                                \
    return true

bool __hirc_extract_short(struct ios *stream, short *to) {
    EXTRACT(short, SHRT_MAX, true);
}

bool __hirc_extract_ushort(struct ios *stream, unsigned short *to) {
    EXTRACT(unsigned short, USHRT_MAX, false);
}

bool __hirc_extract_int(struct ios *stream, int *to) {
    EXTRACT(int, INT_MAX, true);
}

bool __hirc_extract_unsigned(struct ios *stream, unsigned *to) {
    EXTRACT(unsigned, UINT_MAX, false);
}

bool __hirc_extract_llong(struct ios *stream, long long *to) {
    EXTRACT(long long, LLONG_MAX, true);
}

bool __hirc_extract_ullong(struct ios *stream, unsigned long long *to) {
    EXTRACT(unsigned long long, ULLONG_MAX, false);
}

/* Takes as much of the word as the input has, and tells whether that is all of it. */
static bool accept_word(struct ios *stream, const char *word) {
    for (; *word && __hirc_stream_peek(stream) == *word; word++)
        __hirc_stream_get(stream);
    return !*word;
}

bool __hirc_extract_bool(struct ios *stream, bool *to) {
    if (!__hirc_begin_extraction(stream))
        return false;
    bool valid;
    if (stream->flags & IOS_BOOLALPHA) {
        bool truth = __hirc_stream_peek(stream) == 't';
        valid = accept_word(stream, truth ? "true" : "false");
        *to = truth && valid;
    } else {
        widest value = extract_integer(stream, INT_MAX, true);
        valid = value <= 1;
        *to = value;
    }
    if (!valid)
        stream->state |= FAILBIT;
    return true;
}
