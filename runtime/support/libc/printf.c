/* The printf family. */
#include <hirc/format.h>
#include <stdarg.h>
#include <string.h>

static int parse_flags(const char **format) {
    /* The last two ask for the locale's digits and their grouping, and so change nothing. */
    static const char names[] = "-+ #0'I";
    int flags = 0;
    for (const char *name; **format && (name = strchr(names, **format)); ++*format)
        flags |= LEFT << (name - names);
    return flags;
}

static int parse_number(const char **format, va_list *arguments) {
    if (**format != '*')
        return __hirc_parse_count(format);
    ++*format;
    return va_arg(*arguments, int);
}

static widest integer_argument(va_list *arguments, int length, int is_signed) {
    if (length == 8) {
#ifdef __HIRC_NO_LONG_LONG
        __builtin_hirc_fail("the format wants a long long, and the program has none");
#else
        return va_arg(*arguments, unsigned long long);
#endif
    }
    int unused_bits = length < 4 ? 32 - 8 * length : 0;
    unsigned value = va_arg(*arguments, unsigned) << unused_bits;
    return is_signed ? (widest)((int)value >> unused_bits) : value >> unused_bits;
}

static void format_wide(struct sink *sink, const wchar_t *text, int spec, int width, int precision) {
    int length = 0;
    while (length != precision && text[length])
        length++;
    int after = __hirc_begin_field(sink, spec & ~ZERO, width, "", length);
    while (length--)
        __hirc_emit(sink, narrowed(*text++));
    __hirc_emit_many(sink, ' ', after);
}

/* Emits one conversion, given what follows its `%`. Returns the rest of the format. */
static const char *convert(struct sink *sink, const char *format, va_list *arguments) {
    const char *start = format - 1;
    int spec = parse_flags(&format);
    int width = parse_number(&format, arguments);
    int precision = -1;
    if (*format == '.') {
        format++;
        precision = parse_number(&format, arguments);
    }
    int length = __hirc_parse_length(&format);
    int letter = *format & LETTER;
    spec |= letter;

    if (!letter) {
        return format;
    } else if (length == LONG && letter == 's') {
        format_wide(sink, va_arg(*arguments, const wchar_t *), spec, width, precision);
    } else if (letter == 's') {
        __hirc_format_string(sink, va_arg(*arguments, const char *), spec, width, precision);
    } else if (letter == 'c') {
        int c = va_arg(*arguments, int);
        char byte = length == LONG ? narrowed(c) : (char)c;
        __hirc_format_text(sink, &byte, 1, spec, width);
    } else if (letter == '%') {
        __hirc_emit(sink, '%');
    } else if (letter == 'n') {
        __hirc_store_integer(va_arg(*arguments, void *), length, (widest)sink->count);
    } else if (strchr("diuxXop", letter)) {
        widest value = integer_argument(arguments, length, letter == 'd' || letter == 'i');
        __hirc_format_integer(sink, value, spec, width, precision);
    } else if (strchr("fgea", letter | LOWER_CASE)) {
#ifdef __HIRC_NO_FLOAT
        __builtin_hirc_fail("the format wants a double, and the program has none");
#else
        __hirc_format_double(sink, va_arg(*arguments, double), spec, width, precision);
#endif
    } else {
        /* As in glibc, what is no conversion stands for itself, as in "100%\n". */
        __hirc_emit_text(sink, start, (int)(format + 1 - start));
    }
    return format + 1;
}

static void format_all(struct sink *sink, const char *format, va_list arguments) {
    va_list rest;
    va_copy(rest, arguments);
    while (*format) {
        if (*format == '%')
            format = convert(sink, format + 1, &rest);
        else
            __hirc_emit(sink, *format++);
    }
    va_end(rest);
}

int vfprintf(FILE *stream, const char *format, va_list arguments) {
    struct sink sink;
    __hirc_open_sink(&sink, stream);
    format_all(&sink, format, arguments);
    return __hirc_close_sink(&sink);
}

int vsnprintf(char *to, size_t size, const char *format, va_list arguments) {
    /* A size may claim more than the address space has left, as sprintf's does. */
    size_t room = size ? size - 1 : 0, most = ~(size_t)to;
    struct sink sink;
    __hirc_open_sink(&sink, NULL);
    sink.next = to;
    sink.end = (char *)((size_t)to + (room < most ? room : most));
    format_all(&sink, format, arguments);
    if (size)
        *sink.next = 0;
    return sink.count;
}

int vprintf(const char *format, va_list arguments) {
    return vfprintf(stdout, format, arguments);
}

int vsprintf(char *to, const char *format, va_list arguments) {
    return vsnprintf(to, (size_t)-1, format, arguments);
}

int printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vprintf(format, arguments);
    va_end(arguments);
    return count;
}

int fprintf(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vfprintf(stream, format, arguments);
    va_end(arguments);
    return count;
}

int sprintf(char *to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vsprintf(to, format, arguments);
    va_end(arguments);
    return count;
}

int snprintf(char *to, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vsnprintf(to, size, format, arguments);
    va_end(arguments);
    return count;
}
