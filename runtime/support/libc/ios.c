/* C++'s streams, with their state and their format. */
#include <hirc/ios.h>

#define AT_START(more, number)                                                                     \
    {{.flags = IOS_DEC | IOS_SKIPWS | (more), .precision = 6, .descriptor = (number),              \
      .last = NO_LAST, .fill = ' '}}

struct istream __hirc_cin = AT_START(0, 0);
struct ostream __hirc_cout = AT_START(0, 1);
struct ostream __hirc_cerr = AT_START(IOS_UNITBUF, 2);
struct ostream __hirc_clog = AT_START(0, 2);

static int exchange(int *field, int value) {
    int old = *field;
    *field = value;
    return old;
}

bool __hirc_stream_works(struct ios *stream) {
    return !__hirc_stream_fail(stream);
}

bool __hirc_stream_good(struct ios *stream) {
    return !stream->state;
}

bool __hirc_stream_eof(struct ios *stream) {
    return stream->state & EOFBIT;
}

bool __hirc_stream_fail(struct ios *stream) {
    return stream->state & (FAILBIT | BADBIT);
}

bool __hirc_stream_bad(struct ios *stream) {
    return stream->state & BADBIT;
}

int __hirc_stream_rdstate(struct ios *stream) {
    return stream->state;
}

void __hirc_stream_setstate(struct ios *stream, int state) {
    stream->state |= state;
}

void __hirc_stream_clear(struct ios *stream, int state) {
    stream->state = state;
}

int __hirc_stream_flags(struct ios *stream) {
    return stream->flags;
}

int __hirc_stream_setf(struct ios *stream, int flags, int mask) {
    return exchange(&stream->flags, (stream->flags & ~mask) | (flags & mask));
}

int __hirc_stream_setiosflags(struct ios *stream, int flags) {
    return __hirc_stream_setf(stream, flags, flags);
}

int __hirc_stream_resetiosflags(struct ios *stream, int flags) {
    return __hirc_stream_setf(stream, 0, flags);
}

void __hirc_stream_setbase(struct ios *stream, int base) {
    int flag = base == 8 ? IOS_OCT : base == 10 ? IOS_DEC : base == 16 ? IOS_HEX : 0;
    __hirc_stream_setf(stream, flag, IOS_BASEFIELD);
}

int __hirc_stream_width(struct ios *stream) {
    return stream->width;
}

int __hirc_stream_setw(struct ios *stream, int width) {
    return exchange(&stream->width, width);
}

int __hirc_stream_precision(struct ios *stream) {
    return stream->precision;
}

int __hirc_stream_setprecision(struct ios *stream, int precision) {
    return exchange(&stream->precision, precision);
}

char __hirc_stream_fill(struct ios *stream) {
    return stream->fill;
}

char __hirc_stream_setfill(struct ios *stream, char fill) {
    char old = stream->fill;
    stream->fill = fill;
    return old;
}
