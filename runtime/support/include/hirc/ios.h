/* The inside of C++'s streams. */
#ifndef __HIRC_INTERNAL_IOS_H
#define __HIRC_INTERNAL_IOS_H

#include <hirc/cpp.h>
#include <stdbool.h>

/* The values of `ios::boolalpha` and the rest, which the compiler knows too. */
enum {
    IOS_BOOLALPHA = 1 << 0,
    IOS_DEC = 1 << 1,
    IOS_FIXED = 1 << 2,
    IOS_HEX = 1 << 3,
    IOS_INTERNAL = 1 << 4,
    IOS_LEFT = 1 << 5,
    IOS_OCT = 1 << 6,
    IOS_RIGHT = 1 << 7,
    IOS_SCIENTIFIC = 1 << 8,
    IOS_SHOWBASE = 1 << 9,
    IOS_SHOWPOINT = 1 << 10,
    IOS_SHOWPOS = 1 << 11,
    IOS_SKIPWS = 1 << 12,
    IOS_UNITBUF = 1 << 13,
    IOS_UPPERCASE = 1 << 14,
    IOS_ADJUSTFIELD = IOS_LEFT | IOS_RIGHT | IOS_INTERNAL,
    IOS_BASEFIELD = IOS_DEC | IOS_HEX | IOS_OCT,
    IOS_FLOATFIELD = IOS_FIXED | IOS_SCIENTIFIC
};

enum { BADBIT = 1, EOFBIT = 2, FAILBIT = 4 };

/* The `last` of a stream that has no byte to put back. */
enum { NO_LAST = -1 };

/* Writes a number, padded to the stream's width. */
void __hirc_insert_number(struct ios *stream, const char *text, int length);

/* Skips white space if the flags say so, and tells whether `>>` can go on. */
bool __hirc_begin_extraction(struct ios *stream);

#endif
