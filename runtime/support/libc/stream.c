/* The standard streams, and what can be done with any stream. None has a buffer for output. */
#include <hirc/stream.h>
#include <string.h>

static int get_input(FILE *stream) {
    (void)stream;
    return getchar();
}

static bool unget_input(FILE *stream, int byte) {
    (void)stream;
    __hirc_input_ended = false;
    __builtin_hirc_ungetchar(byte);
    return true;
}

static bool put_output(FILE *stream, const char *bytes, size_t length) {
    (void)stream;
    return __builtin_hirc_write(1, bytes, length) == (int)length;
}

static bool put_error(FILE *stream, const char *bytes, size_t length) {
    (void)stream;
    return __builtin_hirc_write(2, bytes, length) == (int)length;
}

static FILE input = {.get = get_input, .unget = unget_input};
static FILE output = {.put = put_output};
static FILE error = {.put = put_error};

FILE *const stdin = &input;
FILE *const stdout = &output;
FILE *const stderr = &error;

/* How many streams have lost output, for fflush(NULL). */
static int losing_streams;

bool __hirc_write(FILE *stream, const char *bytes, size_t length) {
    if (stream->put && stream->put(stream, bytes, length))
        return true;
    stream->failed = true;
    if (stream->put && !stream->lost_output) {
        stream->lost_output = true;
        losing_streams++;
    }
    return false;
}

int fputc(int byte, FILE *stream) {
    char text = (char)byte;
    return __hirc_write(stream, &text, 1) ? (unsigned char)byte : EOF;
}

int putc(int byte, FILE *stream) {
    return fputc(byte, stream);
}

int fputs(const char *text, FILE *stream) {
    return __hirc_write(stream, text, strlen(text)) ? 1 : EOF;
}

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream) {
    return size && __hirc_write(stream, items, size * count) ? count : 0;
}

int fgetc(FILE *stream) {
    if (stream->get)
        return stream->get(stream);
    stream->failed = true;
    return EOF;
}

int getc(FILE *stream) {
    return fgetc(stream);
}

int ungetc(int byte, FILE *stream) {
    if (byte == EOF || !stream->get || !stream->unget(stream, (unsigned char)byte))
        return EOF;
    return (unsigned char)byte;
}

char *fgets(char *line, int size, FILE *stream) {
    char *next = line;
    int byte = 0;
    for (int room = size - 1; room > 0 && byte != '\n' && (byte = fgetc(stream)) != EOF; room--)
        *next++ = (char)byte;
    if (size <= 0 || (byte == EOF && next == line))
        return NULL;
    *next = 0;
    return line;
}

size_t fread(void *items, size_t size, size_t count, FILE *stream) {
    size_t length = 0;
    for (int byte; length < size * count && (byte = fgetc(stream)) != EOF;)
        ((char *)items)[length++] = (char)byte;
    return size ? length / size : 0;
}

int feof(FILE *stream) {
    return stream == stdin ? __hirc_input_ended : stream->ended;
}

int ferror(FILE *stream) {
    return stream->failed;
}

void clearerr(FILE *stream) {
    losing_streams -= stream->lost_output;
    stream->failed = stream->ended = stream->lost_output = false;
    if (stream == stdin)
        __hirc_input_ended = false;
}

int fflush(FILE *stream) {
    FILE *flushed = stream ? stream : stdout;
    if (flushed->put)
        __hirc_write(flushed, "", 0);
    return (stream ? stream->lost_output : losing_streams) ? EOF : 0;
}

int setvbuf(FILE *stream, char *buffer, int mode, size_t size) {
    (void)stream, (void)buffer, (void)size;
    return mode < _IOFBF || mode > _IONBF;
}

void setbuf(FILE *stream, char *buffer) {
    (void)stream, (void)buffer;
}
