/* What POSIX and glibc add to <stdio.h>. */
#include <errno.h>
#include <hirc/extras.h>
#include <stdarg.h>
#include <stdlib.h>

/* glibc's choice, which programs may print. */
enum { FIRST_CAPACITY = 120 };

int getdelim(char **line, size_t *capacity, int last, FILE *stream) {
    size_t length = 0;
    if (!*line)
        *capacity = 0;
    for (int byte = EOF; !length || byte != (unsigned char)last;) {
        if (length + 2 > *capacity) {
            size_t more = *capacity ? 2 * *capacity : FIRST_CAPACITY;
            char *longer = realloc(*line, more);
            if (!longer) {
                errno = ENOMEM;
                return -1;
            }
            *line = longer, *capacity = more;
        }
        if ((byte = fgetc(stream)) == EOF)
            break;
        (*line)[length++] = (char)byte;
    }
    if (!length)
        return -1;
    (*line)[length] = 0;
    return (int)length;
}

int getline(char **line, size_t *capacity, FILE *stream) {
    return getdelim(line, capacity, '\n', stream);
}

int vasprintf(char **to, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    *to = malloc(size);
    int count = *to ? vsnprintf(*to, size, format, again) : -1;
    va_end(again);
    return count;
}

int asprintf(char **to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vasprintf(to, format, arguments);
    va_end(arguments);
    return count;
}

int getw(FILE *stream) {
    int word;
    return fread(&word, sizeof word, 1, stream) ? word : EOF;
}

int putw(int word, FILE *stream) {
    return fwrite(&word, sizeof word, 1, stream) ? 0 : EOF;
}

int fseeko(FILE *stream, long offset, int origin) { return fseek(stream, offset, origin); }
long ftello(FILE *stream) { return ftell(stream); }
int getchar_unlocked(void) { return getchar(); }
int putchar_unlocked(int byte) { return putchar(byte); }
int getc_unlocked(FILE *stream) { return getc(stream); }
int putc_unlocked(int byte, FILE *stream) { return putc(byte, stream); }
void setlinebuf(FILE *stream) { setvbuf(stream, NULL, _IOLBF, 0); }

/* No file has a buffer that closing would save. */
int fcloseall(void) { return fflush(NULL); }
