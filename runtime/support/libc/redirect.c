/* The standard streams after freopen. compiler/c/src/lower/redirect.rs sends all their traffic here. */
#include <hirc/stream.h>
#include <string.h>

enum { INPUT, OUTPUT, ERROR };

/* What a stream is after freopen has failed: it neither reads nor writes. */
static FILE closed;
/* The file that stands for each standard stream, if any does. */
static FILE *files[3];

FILE *__hirc_redirect(const char *path, const char *mode, FILE *stream) {
    FILE **file = &files[stream == stdin ? INPUT : stream == stdout ? OUTPUT : ERROR];
    if (!path)
        return stream;
    if (*file && *file != &closed)
        fclose(*file);
    clearerr(stream);
    *file = NULL;
    /* These are the terminal, on Linux and on Windows. */
    if (!strcmp(path, "/dev/tty") || !strcmp(path, "CON"))
        return stream;
    FILE *opened = fopen(path, mode);
    *file = opened ? opened : &closed;
    return opened ? stream : NULL;
}

void __hirc_redirected_putchar(int byte) {
    if (files[OUTPUT])
        fputc(byte, files[OUTPUT]);
    else
        __builtin_hirc_putchar(byte);
}

void __hirc_redirected_putstr(const char *text) {
    if (files[OUTPUT])
        fputs(text, files[OUTPUT]);
    else
        __builtin_hirc_putstr(text);
}

int __hirc_redirected_getchar(void) {
    return files[INPUT] ? fgetc(files[INPUT]) : __builtin_hirc_getchar();
}

void __hirc_redirected_ungetchar(int byte) {
    if (files[INPUT])
        ungetc(byte, files[INPUT]);
    else
        __builtin_hirc_ungetchar(byte);
}

int __hirc_redirected_write(int descriptor, const void *from, unsigned length) {
    if ((descriptor == OUTPUT || descriptor == ERROR) && files[descriptor])
        return __hirc_write(files[descriptor], from, length) ? (int)length : -1;
    return __builtin_hirc_write(descriptor, from, length);
}

void __hirc_redirected_number(int value) {
    char text[sizeof "-2147483648"], *next = text + sizeof text;
    unsigned rest = value < 0 ? -(unsigned)value : (unsigned)value;
    *--next = 0;
    do
        *--next = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        *--next = '-';
    __hirc_redirected_putstr(next);
}
