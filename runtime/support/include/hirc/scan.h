/* The parts of scanf and of the strtol family. */
#ifndef __HIRC_INTERNAL_SCAN_H
#define __HIRC_INTERNAL_SCAN_H

#include <hirc/widest.h>
#include <stdbool.h>
#include <stdio.h>

enum { NOTHING_AHEAD = -2, NO_STOP = -1 };

/* Where scanned text comes from: a stream, or with no stream a string. */
struct source {
    FILE *stream;
    const char *text;
    /* A byte that was read from the stream and is not taken yet. */
    int ahead;
    /* The number of bytes taken. */
    int count;
    /* The count at which the present field ends. */
    int stop;
    /* The count after the longest valid number so far: "1e+" is valid up to the "1". */
    int valid;
};

struct integer {
    widest magnitude;
    bool negative, overflow;
};

void __hirc_open_source(struct source *source, FILE *stream, const char *text);
void __hirc_close_source(struct source *source);
/* The next byte, or EOF. It is read only when asked for, so that no prompt waits for input. */
int __hirc_peek(struct source *source);
void __hirc_skip_space(struct source *source);
/* Takes the next byte if it is this one, in either case. */
bool __hirc_accept(struct source *source, int lower_case);
/* Takes a sign if there is one, and tells whether it is a minus. */
bool __hirc_accept_sign(struct source *source);
/* Takes a digit of this base and gives its value, or gives -1. */
int __hirc_accept_digit(struct source *source, int base);

/* Each tells whether it found a number. Base 0 follows C's prefixes. */
bool __hirc_read_integer(struct source *source, int base, struct integer *to);
bool __hirc_read_real(struct source *source, void *to, bool is_double);

static inline void take(struct source *source) {
    source->ahead = NOTHING_AHEAD;
    source->count++;
}

static inline widest signed_value(const struct integer *number) {
    return number->negative ? -number->magnitude : number->magnitude;
}

#endif
