/* Floating point from standard input, for `cin` and for constant formats. */
#include <__hirc.h>
#include <hirc/scan.h>

static int scan_real(void *to, bool is_double) {
    struct source source;
    __hirc_open_source(&source, stdin, NULL);
    __hirc_skip_space(&source);
    int status = __hirc_peek(&source) == EOF ? EOF : __hirc_read_real(&source, to, is_double);
    __hirc_close_source(&source);
    return status;
}

int __hirc_scan_float(float *to) {
    return scan_real(to, false);
}

int __hirc_scan_double(double *to) {
    return scan_real(to, true);
}
