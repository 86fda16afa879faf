/* Input and output of wide characters, by way of bytes. As in glibc's "C" locale, one outside ASCII
   is written as a question mark. */
#include <hirc/format.h>
#include <stdarg.h>
#include <stdlib.h>
#include <wchar.h>

/* A copy on the heap. */
static char *narrow(const wchar_t *text) {
    size_t size = wcslen(text) + 1;
    char *copy = malloc(size);
    while (size--)
        copy[size] = narrowed(text[size]);
    return copy;
}

int vfwprintf(FILE *stream, const wchar_t *format, va_list arguments) {
    char *bytes = narrow(format);
    int count = vfprintf(stream, bytes, arguments);
    free(bytes);
    return count;
}

int fwprintf(FILE *stream, const wchar_t *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vfwprintf(stream, format, arguments);
    va_end(arguments);
    return count;
}

int wprintf(const wchar_t *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vfwprintf(stdout, format, arguments);
    va_end(arguments);
    return count;
}

int swprintf(wchar_t *to, size_t room, const wchar_t *format, ...) {
    char *bytes = narrow(format), *text = (char *)to;
    va_list arguments;
    va_start(arguments, format);
    size_t count = (size_t)vsnprintf(text, room, bytes, arguments);
    va_end(arguments);
    free(bytes);
    /* Going backwards, each byte is widened before anything overwrites it. */
    for (size_t at = count < room ? count + 1 : room; at--;)
        to[at] = (unsigned char)text[at];
    return count < room ? (int)count : -1;
}

int wscanf(const wchar_t *format, ...) {
    char *bytes = narrow(format);
    va_list arguments;
    va_start(arguments, format);
    int count = vscanf(bytes, arguments);
    va_end(arguments);
    free(bytes);
    return count;
}

wint_t fputwc(wchar_t c, FILE *stream) { return fputc(narrowed(c), stream) == EOF ? WEOF : (wint_t)c; }
wint_t putwchar(wchar_t c) { return fputwc(c, stdout); }
wint_t fgetwc(FILE *stream) { return (wint_t)fgetc(stream); }
wint_t getwchar(void) { return fgetwc(stdin); }

int fputws(const wchar_t *text, FILE *stream) {
    while (*text)
        if (fputwc(*text++, stream) == WEOF)
            return EOF;
    return 1;
}

wchar_t *fgetws(wchar_t *line, int size, FILE *stream) {
    wchar_t *next = line;
    int byte = 0;
    for (int room = size - 1; room > 0 && byte != '\n' && (byte = fgetc(stream)) != EOF; room--)
        *next++ = byte;
    if (size <= 0 || (byte == EOF && next == line))
        return NULL;
    *next = 0;
    return line;
}
