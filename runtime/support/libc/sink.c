/* The output side of printf: buffering, padding and strings. */
#include <hirc/format.h>
#include <hirc/stream.h>
#include <string.h>

/* Room kept at the end of the buffer for the rest of a UTF-8 character, before a NUL. */
enum { SLACK = 3 };

void __hirc_open_sink(struct sink *sink, FILE *stream) {
    sink->next = sink->buffer;
    sink->end = sink->buffer + sizeof sink->buffer - SLACK - 1;
    sink->count = 0;
    sink->stream = stream;
}

static bool put_text(FILE *stream, const char *text, size_t length) {
    (void)stream, (void)length;
    __builtin_hirc_putstr(text);
    return true;
}

/* Not `stdout`: that takes any bytes, and so brings in the routines that join split characters. */
static FILE console = {.put = put_text};

void __hirc_open_console(struct sink *sink) {
    __hirc_open_sink(sink, &console);
}

static bool drain(struct sink *sink) {
    size_t length = sink->next - sink->buffer;
    *sink->next = 0;
    sink->next = sink->buffer;
    return __hirc_write(sink->stream, sink->buffer, length);
}

int __hirc_close_sink(struct sink *sink) {
    return drain(sink) ? sink->count : -1;
}

void __hirc_emit(struct sink *sink, int byte) {
    sink->count++;
    if (sink->next >= sink->end) {
        if (!sink->stream)
            return;
        /* A simulator's window decodes each write alone, so a character must not straddle two. */
        bool continues_character = (byte & 0xc0) == 0x80;
        if (!continues_character || sink->next == sink->end + SLACK)
            drain(sink);
    }
    *sink->next++ = (char)byte;
}

void __hirc_emit_many(struct sink *sink, int byte, int count) {
    for (; count > 0; count--)
        __hirc_emit(sink, byte);
}

void __hirc_emit_text(struct sink *sink, const char *text, int length) {
    for (; length > 0; length--)
        __hirc_emit(sink, *text++);
}

int __hirc_begin_field(struct sink *sink, int spec, int width, const char *prefix, int length) {
    if (width < 0) {
        spec |= LEFT;
        width = -width;
    }
    int prefix_length = (int)strlen(prefix);
    int padding = width - prefix_length - length;
    if (!(spec & (LEFT | ZERO)))
        __hirc_emit_many(sink, ' ', padding);
    __hirc_emit_text(sink, prefix, prefix_length);
    if (spec & LEFT)
        return padding;
    if (spec & ZERO)
        __hirc_emit_many(sink, '0', padding);
    return 0;
}

void __hirc_format_text(struct sink *sink, const char *text, int length, int spec, int width) {
    int after = __hirc_begin_field(sink, spec & ~ZERO, width, "", length);
    __hirc_emit_text(sink, text, length);
    __hirc_emit_many(sink, ' ', after);
}

void __hirc_format_string(struct sink *sink, const char *text, int spec, int width, int precision) {
    /* No precision is a negative one, which as a size_t is no limit. */
    if (!text)
        text = (size_t)precision < sizeof "(null)" - 1 ? "" : "(null)";
    __hirc_format_text(sink, text, (int)strnlen(text, (size_t)precision), spec, width);
}
