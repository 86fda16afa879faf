/* C++'s input of real numbers. A bad one is stored as 0, and one too large as the largest there is. */
#include <ctype.h>
#include <float.h>
#include <hirc/ios.h>
#include <hirc/scan.h>
#include <math.h>

/* Unlike scanf, it takes no `inf` or `nan`. */
static double extract_real(struct ios *stream, bool is_double) {
    struct source source;
    union { float single; double full; } number = {0};
    __hirc_open_source(&source, stdin, NULL);
    bool negative = __hirc_accept_sign(&source);
    bool starts = isdigit(__hirc_peek(&source)) || __hirc_peek(&source) == '.';
    bool found = starts && __hirc_read_real(&source, &number, is_double);
    if (__hirc_peek(&source) == EOF)
        stream->state |= EOFBIT;
    bool is_whole = found && source.valid == source.count;
    __hirc_close_source(&source);
    double value = !is_whole ? 0 : is_double ? number.full : number.single;
    if (!is_whole || isinf(value))
        stream->state |= FAILBIT;
    if (isinf(value))
        value = is_double ? DBL_MAX : FLT_MAX;
    return negative && is_whole ? -value : value;
}

bool __hirc_extract_float(struct ios *stream, float *to) {
    if (!__hirc_begin_extraction(stream))
        return false;
    *to = (float)extract_real(stream, false);
    return true;
}

bool __hirc_extract_double(struct ios *stream, double *to) {
    if (!__hirc_begin_extraction(stream))
        return false;
    *to = extract_real(stream, true);
    return true;
}
