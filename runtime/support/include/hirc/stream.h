/* The inside of a FILE. */
#ifndef __HIRC_INTERNAL_STREAM_H
#define __HIRC_INTERNAL_STREAM_H

#include <stdbool.h>
#include <stdio.h>

/* Streams act through pointers, so that a program that opens no file carries no code for files. */
struct __hirc_stream {
    /* Gives the next byte or EOF. Null if the stream cannot be read. */
    int (*get)(FILE *);
    void (*unget)(FILE *, int);
    /* Tells whether the bytes were written. Null if the stream cannot be written. */
    bool (*put)(FILE *, const char *, size_t);
    bool failed;
    bool ended;
    /* A write has failed, which fflush and fclose must still tell. */
    bool lost_output;
};

/* The end-of-file indicator of stdin, which getchar sets without needing the stream. */
extern bool __hirc_input_ended;

/* Writes the bytes, and tells whether the stream took them. */
bool __hirc_write(FILE *stream, const char *bytes, size_t length);

static inline bool is_standard(FILE *stream) {
    return stream == stdin || stream == stdout || stream == stderr;
}

#endif
