/* A double to standard output, for `cout` and for constant formats. */
#include <__hirc.h>
#include <hirc/format.h>

int __hirc_print_double(double value, int spec, int width, int precision) {
    struct sink sink;
    __hirc_open_console(&sink);
    __hirc_format_double(&sink, value, spec, width, precision);
    return __hirc_close_sink(&sink);
}

void __hirc_put_double(double value) {
    __hirc_print_double(value, 'g', 0, -1);
}
