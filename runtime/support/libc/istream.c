/* C++'s input of characters, words and lines. */
#include <ctype.h>
#include <hirc/ios.h>
#include <limits.h>
#include <stdio.h>

/* The next byte, which stays in the input. */
static int look(struct ios *stream) {
    int byte = getchar();
    if (byte == EOF)
        stream->state |= EOFBIT;
    __builtin_hirc_ungetchar(byte);
    return byte;
}

/* Takes the byte that was looked at. */
static char take_byte(struct ios *stream) {
    stream->last = getchar();
    return (char)stream->last;
}

/* The same, for the functions whose bytes `gcount` counts. */
static char take_counted(struct ios *stream) {
    stream->count++;
    return take_byte(stream);
}

/* Fails the stream unless the condition holds, which it passes on. */
static bool require(struct ios *stream, bool condition) {
    if (!condition)
        stream->state |= FAILBIT;
    return condition;
}

/* Once anything is amiss, even the end of the input, all reading fails until `clear`. */
static bool begin(struct ios *stream) {
    stream->count = 0;
    return require(stream, !stream->state);
}

void __hirc_stream_ws(struct ios *stream) {
    if (require(stream, !stream->state))
        while (isspace(look(stream)))
            take_byte(stream);
}

bool __hirc_begin_extraction(struct ios *stream) {
    if (stream->flags & IOS_SKIPWS)
        __hirc_stream_ws(stream);
    stream->last = NO_LAST;
    return require(stream, !stream->state);
}

bool __hirc_extract_char(struct ios *stream, char *to) {
    if (!__hirc_begin_extraction(stream) || !require(stream, look(stream) != EOF))
        return false;
    *to = take_byte(stream);
    return true;
}

void __hirc_extract_word(struct ios *stream, char *to, int size) {
    if (!__hirc_begin_extraction(stream))
        return;
    if (size == 0)
        size = INT_MAX;
    if (stream->width > 0 && stream->width < size)
        size = stream->width;
    int length = 0;
    for (int byte; length < size - 1 && (byte = look(stream)) != EOF && !isspace(byte);)
        to[length++] = take_byte(stream);
    to[length] = 0;
    stream->width = 0;
    require(stream, length > 0);
}

int __hirc_stream_peek(struct ios *stream) {
    return begin(stream) ? look(stream) : EOF;
}

int __hirc_stream_get(struct ios *stream) {
    bool found = require(stream, __hirc_stream_peek(stream) != EOF);
    return found ? (unsigned char)take_counted(stream) : EOF;
}

void __hirc_stream_get_char(struct ios *stream, char *to) {
    int byte = __hirc_stream_get(stream);
    if (byte != EOF)
        *to = (char)byte;
}

/* Reads up to `end`, or until the array is full. Gives the byte that it stopped at. */
static int read_until(struct ios *stream, char *to, int size, char end) {
    int byte = __hirc_stream_peek(stream);
    for (; byte != EOF && (char)byte != end && stream->count < size - 1; byte = look(stream))
        *to++ = take_counted(stream);
    if (size > 0)
        *to = 0;
    return byte;
}

void __hirc_stream_get_text(struct ios *stream, char *to, int size, char end) {
    read_until(stream, to, size, end);
    require(stream, stream->count > 0);
}

void __hirc_stream_getline(struct ios *stream, char *to, int size, char end) {
    int byte = read_until(stream, to, size, end);
    if (byte != EOF && require(stream, (char)byte == end))
        take_counted(stream);
    require(stream, stream->count > 0);
}

void __hirc_stream_ignore(struct ios *stream, int count, int end) {
    if (!begin(stream))
        return;
    while (stream->count < count && look(stream) != EOF)
        if ((unsigned char)take_counted(stream) == end)
            return;
}

void __hirc_stream_read(struct ios *stream, char *to, int count) {
    if (begin(stream))
        while (stream->count < count && require(stream, look(stream) != EOF))
            *to++ = take_counted(stream);
}

void __hirc_stream_putback(struct ios *stream, char byte) {
    stream->state &= ~EOFBIT;
    stream->last = NO_LAST;
    if (begin(stream))
        __builtin_hirc_ungetchar((unsigned char)byte);
}

void __hirc_stream_unget(struct ios *stream) {
    if (stream->last == NO_LAST && !__hirc_stream_fail(stream))
        __builtin_hirc_fail("`cin.unget` can only put back the one character that was read last");
    __hirc_stream_putback(stream, (char)stream->last);
}

int __hirc_stream_gcount(struct ios *stream) {
    return stream->count;
}

/* As in GCC's library, it throws no input away. */
int __hirc_stream_sync(struct ios *stream) {
    return require(stream, !stream->state) ? 0 : -1;
}
