/* Single conversions to standard output, for `cout` and for constant formats. */
#include <__hirc.h>
#include <hirc/format.h>

static int print_integer(widest value, int spec, int width, int precision) {
    struct sink sink;
    __hirc_open_console(&sink);
    __hirc_format_integer(&sink, value, spec, width, precision);
    return __hirc_close_sink(&sink);
}

int __hirc_print_int(int value, int spec, int width, int precision) {
    int is_signed = (spec & LETTER) == 'd' || (spec & LETTER) == 'i';
    if ((spec & LETTER) != 'c')
        return print_integer(is_signed ? (widest)value : (unsigned)value, spec, width, precision);
    struct sink sink;
    __hirc_open_console(&sink);
    int after = __hirc_begin_field(&sink, spec & ~ZERO, width, "", 1);
    if ((char)value) {
        __hirc_emit(&sink, value);
    } else {
        sink.count = __hirc_close_sink(&sink) + 1;
        __builtin_hirc_putchar(0);
    }
    __hirc_emit_many(&sink, ' ', after);
    return __hirc_close_sink(&sink);
}

int __hirc_print_llong(long long value, int spec, int width, int precision) {
    return print_integer((widest)value, spec, width, precision);
}

int __hirc_print_string(const char *value, int spec, int width, int precision) {
    struct sink sink;
    __hirc_open_console(&sink);
    __hirc_format_string(&sink, value, spec, width, precision);
    return __hirc_close_sink(&sink);
}

void __hirc_put_pointer(const void *value) {
    print_integer((size_t)value, 'x' | ALTERNATE, 0, -1);
}
