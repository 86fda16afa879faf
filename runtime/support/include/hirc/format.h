/* The parts of printf. */
#ifndef __HIRC_INTERNAL_FORMAT_H
#define __HIRC_INTERNAL_FORMAT_H

#include <hirc/widest.h>
#include <stdio.h>

/* A `spec` is a conversion's letter with these flags. */
enum { LETTER = 0xff, LEFT = 0x100, PLUS = 0x200, SPACE = 0x400, ALTERNATE = 0x800, ZERO = 0x1000 };

/* The bit that tells `x` from `X`. */
enum { LOWER_CASE = 0x20 };

/* Where formatted text goes: through `buffer` to a stream, or with no stream into a string. */
struct sink {
    char *next, *end;
    int count;
    FILE *stream;
    char buffer[128];
};

void __hirc_open_sink(struct sink *sink, FILE *stream);
/* A sink to standard output, for whole characters other than NUL. */
void __hirc_open_console(struct sink *sink);
/* Returns the number of bytes written, or -1 if the stream refused them. */
int __hirc_close_sink(struct sink *sink);
void __hirc_emit(struct sink *sink, int byte);
void __hirc_emit_many(struct sink *sink, int byte, int count);
void __hirc_emit_text(struct sink *sink, const char *text, int length);

/* Emits the prefix and the left padding of a field whose body has `length` bytes. Returns the
   number of spaces that must follow the body. */
int __hirc_begin_field(struct sink *sink, int spec, int width, const char *prefix, int length);

void __hirc_format_text(struct sink *sink, const char *text, int length, int spec, int width);
void __hirc_format_string(struct sink *sink, const char *text, int spec, int width, int precision);
/* For a signed conversion the value is extended by its sign. */
void __hirc_format_integer(struct sink *sink, widest value, int spec, int width, int precision);
void __hirc_format_double(struct sink *sink, double value, int spec, int width, int precision);

/* Writes digits backwards from `end`, none for 0, and returns where they start. */
char *__hirc_digits(char *end, widest value, unsigned base, int spec);

static inline const char *sign_of(int negative, int spec) {
    return negative ? "-" : spec & PLUS ? "+" : spec & SPACE ? " " : "";
}

/* A wide character as a byte. */
static inline char narrowed(wchar_t c) {
    return (unsigned)c < 0x80 ? (char)c : '?';
}

static inline int digit_name(int digit, int spec) {
    return digit < 10 ? '0' + digit : 'A' - 10 + digit + (spec & LOWER_CASE);
}

#endif
