/* C++'s output of real numbers, under a stream's flags. */
#include <hirc/format.h>
#include <hirc/ios.h>

/* The conversion of printf that the flags stand for. */
static int spec_of(int flags) {
    int field = flags & IOS_FLOATFIELD;
    int spec = field == IOS_FIXED ? 'f' : field == IOS_SCIENTIFIC ? 'e' : field ? 'a' : 'g';
    if (flags & IOS_UPPERCASE && field != IOS_FIXED)
        spec -= LOWER_CASE;
    return spec | (flags & IOS_SHOWPOS ? PLUS : 0) | (flags & IOS_SHOWPOINT ? ALTERNATE : 0);
}

void __hirc_insert_double(struct ios *stream, double value) {
    int spec = spec_of(stream->flags);
    int precision = ((spec & LETTER) | LOWER_CASE) == 'a' ? -1 : stream->precision;
    struct sink sink;
    __hirc_open_sink(&sink, NULL);
    __hirc_format_double(&sink, value, spec, 0, precision);
    if (sink.count == sink.next - sink.buffer) {
        __hirc_insert_number(stream, sink.buffer, sink.count);
        return;
    }
    /* It did not fit, but its length is known now. */
    char text[sink.count];
    sink.next = text;
    sink.end = text + sizeof text;
    __hirc_format_double(&sink, value, spec, 0, precision);
    __hirc_insert_number(stream, text, (int)sizeof text);
}
