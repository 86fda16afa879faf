/* The inside of a FILE. */
#ifndef __HIRC_INTERNAL_STREAM_H
#define __HIRC_INTERNAL_STREAM_H

#include <stdbool.h>
#include <stdio.h>

/* The ways to open a file. */
enum { READ, WRITE_AFRESH, APPEND };

/* Streams act through pointers, so that a program that opens no file carries no code for files. */
struct __hirc_stream {
    /* Gives the next byte or EOF. Null if the stream cannot be read. */
    int (*get)(FILE *);
    /* Tells whether there was room for the byte. */
    bool (*unget)(FILE *, int);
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

/* freopen, of a standard stream. */
FILE *__hirc_redirect(const char *path, const char *mode, FILE *stream);

/* If a program has freopen, the compiler calls these in place of the services of the same names. */
void __hirc_redirected_putchar(int byte);
void __hirc_redirected_putstr(const char *text);
int __hirc_redirected_getchar(void);
void __hirc_redirected_ungetchar(int byte);
int __hirc_redirected_write(int descriptor, const void *from, unsigned length);
/* And this one in place of HIR's `write` of a number. */
void __hirc_redirected_number(int value);

static inline bool is_standard(FILE *stream) {
    return stream == stdin || stream == stdout || stream == stderr;
}

#endif
