/* The scanf family. */
#include <ctype.h>
#include <hirc/foreign.h>
#include <hirc/scan.h>
#include <stdarg.h>
#include <string.h>

/* The `]` that closes a scanset, given what follows its `[`. */
static const char *end_of_set(const char *set) {
    set += *set == '^';
    const char *end = *set ? strchr(set + 1, ']') : NULL;
    if (!end)
        __builtin_hirc_fail("missing ] in a scanf format");
    return end;
}

static bool in_set(const char *set, const char *end, int byte) {
    bool inverted = *set == '^';
    for (set += inverted; set < end; set++) {
        unsigned char least = (unsigned char)*set;
        if (set + 2 < end && set[1] == '-')
            set += 2;
        if (byte >= least && byte <= (unsigned char)*set)
            return !inverted;
    }
    return inverted;
}

/* %c, %s and %[. `conversion` points at that letter, and `last` at the end of a set. */
static bool read_text(struct source *source, const char *conversion, const char *last, char *to,
                      int length) {
    int start = source->count, size = length == LONG ? sizeof(wchar_t) : 1;
    for (int byte; (byte = __hirc_peek(source)) != EOF; take(source)) {
        if (*conversion == 's' && isspace(byte))
            break;
        if (*conversion == '[' && !in_set(conversion + 1, last, byte))
            break;
        if (to)
            __hirc_store_integer(to + size * (source->count - start), size, (widest)byte);
    }
    if (source->count == start)
        return false;
    if (to && *conversion != 'c')
        __hirc_store_integer(to + size * (source->count - start), size, 0);
    return true;
}

static bool read_number(struct source *source, int letter, int length, void *to) {
    long long unwanted;
    if (letter && strchr("fgea", tolower(letter))) {
#ifdef __HIRC_NO_FLOAT
        __builtin_hirc_fail("the format wants floating point, and the program has none");
#else
        return __hirc_read_real(source, to ? to : &unwanted, length > 4);
#endif
    }
    static const char letters[] = "duixXpo", bases[] = {10, 10, 0, 16, 16, 16, 8, -1};
    const char *known = strchr(letters, letter);
    /* As in glibc, what is no conversion matches nothing, as in "%.2f". */
    if (!known || !letter)
        return false;
    struct integer number;
    if (!__hirc_read_integer(source, bases[known - letters], &number))
        return false;
    __hirc_store_integer(to ? to : &unwanted, length, signed_value(&number));
    return true;
}

/* Carries out the conversion after a `%`, and moves the format past it. Returns 1 for a match, 0
   for a mismatch and EOF at the end of the input. */
static int convert(struct source *source, const char **format, va_list *arguments, int *stored) {
    bool wanted = **format != '*';
    *format += !wanted;
    int width = __hirc_parse_count(format);
    int length = __hirc_parse_length(format);
    const char *conversion = *format;
    int letter = *conversion;
    const char *last = letter == '[' ? end_of_set(conversion + 1) : conversion;
    *format = last + 1;

    void *to = wanted && letter != '%' ? va_arg(*arguments, void *) : NULL;
    if (wanted && letter && letter != '%' && !to) {
#ifdef __HIRC_CHECK_PORT
        /* The check reports this store at the user's own line. */
        *(volatile char *)to = 0;
#endif
        __builtin_hirc_fail("null pointer passed to scanf");
    }
    if (letter == 'n') {
        if (wanted)
            __hirc_store_integer(to, length, (widest)source->count);
        return 1;
    }
    if (letter != 'c' && letter != '[')
        __hirc_skip_space(source);
    if (letter && __hirc_peek(source) == EOF)
        return EOF;
    if (letter == '%')
        return __hirc_accept(source, '%');

    bool is_text = letter == 'c' || letter == 's' || letter == '[';
    if (width || letter == 'c')
        source->stop = source->count + (width ? width : 1);
    bool matched = is_text ? read_text(source, conversion, last, to, length)
                           : read_number(source, letter, length, to);
    source->stop = NO_STOP;
    *stored += matched && wanted;
    return matched;
}

static int scan(FILE *stream, const char *text, const char *format, va_list arguments) {
    struct source source;
    __hirc_open_source(&source, stream, text);
    va_list rest;
    va_copy(rest, arguments);
    int stored = 0, status = 1;
    while (*format && status == 1) {
        unsigned char directive = (unsigned char)*format++;
        if (directive == '%')
            status = convert(&source, &format, &rest, &stored);
        else if (isspace(directive))
            __hirc_skip_space(&source);
        else if (__hirc_peek(&source) == directive)
            take(&source);
        else
            status = __hirc_peek(&source) == EOF ? EOF : 0;
    }
    va_end(rest);
    __hirc_close_source(&source);
    return status == EOF && stored == 0 ? EOF : stored;
}

int vfscanf(FILE *stream, const char *format, va_list arguments) {
    return scan(stream, NULL, format, arguments);
}

int vsscanf(const char *text, const char *format, va_list arguments) {
    return scan(NULL, text, format, arguments);
}

int vscanf(const char *format, va_list arguments) {
    return vfscanf(stdin, format, arguments);
}

/* The body of a variadic function, given the call of its `v` form. */
#define FORWARD(call)            \
    va_list arguments;           \
    va_start(arguments, format); \
    int stored = call;           \
    va_end(arguments);           \
    return stored

int scanf(const char *format, ...) {
    FORWARD(vscanf(format, arguments));
}

int fscanf(FILE *stream, const char *format, ...) {
    FORWARD(vfscanf(stream, format, arguments));
}

int sscanf(const char *text, const char *format, ...) {
    FORWARD(vsscanf(text, format, arguments));
}

/* The same under the names that glibc's header gives them. */

int __isoc99_scanf(const char *format, ...) {
    FORWARD(vscanf(format, arguments));
}

int __isoc99_fscanf(FILE *stream, const char *format, ...) {
    FORWARD(vfscanf(stream, format, arguments));
}

int __isoc99_sscanf(const char *text, const char *format, ...) {
    FORWARD(vsscanf(text, format, arguments));
}
