/* C++'s output of text and integers, under a stream's flags. */
#include <hirc/format.h>
#include <hirc/ios.h>
#include <string.h>

void __hirc_stream_write(struct ios *stream, const char *text, int length) {
    if (!stream->state && length > 0 &&
        __builtin_hirc_write(stream->descriptor, text, (unsigned)length) != length)
        stream->state |= BADBIT;
}

void __hirc_stream_put(struct ios *stream, char byte) {
    __hirc_stream_write(stream, &byte, 1);
}

void __hirc_stream_flush(struct ios *stream) {
    __builtin_hirc_write(stream->descriptor, "", 0);
}

/* The first `prefix` bytes come before the padding of `internal`. A width holds for one value. */
static void insert_field(struct ios *stream, const char *text, int length, int prefix) {
    int adjust = stream->flags & IOS_ADJUSTFIELD;
    int before = adjust == IOS_LEFT ? length : adjust == IOS_INTERNAL ? prefix : 0;
    __hirc_stream_write(stream, text, before);
    for (; stream->width > length; stream->width--)
        __hirc_stream_put(stream, stream->fill);
    __hirc_stream_write(stream, text + before, length - before);
    stream->width = 0;
}

void __hirc_insert_text(struct ios *stream, const char *text) {
    if (text)
        insert_field(stream, text, (int)strlen(text), 0);
    else
        stream->state |= BADBIT;
}

void __hirc_insert_char(struct ios *stream, char byte) {
    insert_field(stream, &byte, 1, 0);
}

void __hirc_insert_number(struct ios *stream, const char *text, int length) {
    bool has_sign = text[0] == '-' || text[0] == '+';
    bool has_base = length > 1 && (text[1] | LOWER_CASE) == 'x';
    insert_field(stream, text, length, has_sign ? 1 : has_base ? 2 : 0);
}

static void insert_converted(struct ios *stream, widest value, int spec) {
    struct sink sink;
    __hirc_open_sink(&sink, NULL);
    __hirc_format_integer(&sink, value, spec, 0, -1);
    __hirc_insert_number(stream, sink.buffer, sink.count);
}

/* In base 8 or 16 a negative number is shown by its `bits`, which depend on its type. */
static void insert_integer(struct ios *stream, widest value, widest bits, int decimal) {
    int flags = stream->flags, base = flags & IOS_BASEFIELD;
    int prefix = flags & IOS_SHOWBASE ? ALTERNATE : 0;
    if (base == IOS_HEX)
        insert_converted(stream, bits, (flags & IOS_UPPERCASE ? 'X' : 'x') | prefix);
    else if (base == IOS_OCT)
        insert_converted(stream, bits, 'o' | prefix);
    else
        insert_converted(stream, value, decimal | (flags & IOS_SHOWPOS ? PLUS : 0));
}

void __hirc_insert_bool(struct ios *stream, bool truth) {
    if (stream->flags & IOS_BOOLALPHA)
        __hirc_insert_text(stream, truth ? "true" : "false");
    else
        __hirc_insert_int(stream, truth);
}

void __hirc_insert_short(struct ios *stream, short value) {
    insert_integer(stream, (widest)value, (unsigned short)value, 'd');
}

void __hirc_insert_int(struct ios *stream, int value) {
    insert_integer(stream, (widest)value, (unsigned)value, 'd');
}

void __hirc_insert_unsigned(struct ios *stream, unsigned value) {
    insert_integer(stream, value, value, 'u');
}

void __hirc_insert_llong(struct ios *stream, long long value) {
    insert_integer(stream, (widest)value, (widest)value, 'd');
}

void __hirc_insert_ullong(struct ios *stream, unsigned long long value) {
    insert_integer(stream, (widest)value, (widest)value, 'u');
}

void __hirc_insert_pointer(struct ios *stream, const void *pointer) {
    insert_converted(stream, (size_t)pointer, 'x' | ALTERNATE);
}
