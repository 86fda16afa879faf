/* Single conversions to standard output, for `cout` and for constant formats. */
#include <__hirc.h>
#include <hirc/format.h>

static int print_integer(widest value, int spec, int width, int precision) {
    struct sink sink;
    __hirc_open_sink(&sink, stdout);
    __hirc_format_integer(&sink, value, spec, width, precision);
    return __hirc_close_sink(&sink);
}

int __hirc_print_int(int value, int spec, int width, int precision) {
    int is_signed = (spec & LETTER) == 'd' || (spec & LETTER) == 'i';
    if ((spec & LETTER) != 'c')
        return print_integer(is_signed ? (widest)value : (unsigned)value, spec, width, precision);
    struct sink sink;
    char byte = (char)value;
    __hirc_open_sink(&sink, stdout);
    __hirc_format_text(&sink, &byte, 1, spec, width);
    return __hirc_close_sink(&sink);
}

int __hirc_print_llong(long long value, int spec, int width, int precision) {
    return print_integer((widest)value, spec, width, precision);
}

int __hirc_print_string(const char *value, int spec, int width, int precision) {
    struct sink sink;
    __hirc_open_sink(&sink, stdout);
    __hirc_format_string(&sink, value, spec, width, precision);
    return __hirc_close_sink(&sink);
}

void __hirc_put_pointer(const void *value) {
    print_integer((size_t)value, 'x' | ALTERNATE, 0, -1);
}
