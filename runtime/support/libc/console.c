/* Standard input and output, without a FILE. */
#include <conio.h>
#include <hirc/stream.h>
#include <string.h>

bool __hirc_input_ended;

int getchar(void) {
    int byte = __builtin_hirc_getchar();
    if (byte == EOF)
        __hirc_input_ended = true;
    return byte;
}

int getch(void) {
    return getchar();
}

char *gets(char *line) {
    char *next = line;
    int byte;
    while ((byte = getchar()) != EOF && byte != '\n')
        *next++ = (char)byte;
    if (byte == EOF && next == line)
        return NULL;
    *next = 0;
    return line;
}

int putchar(int byte) {
    __builtin_hirc_putchar(byte);
    return (unsigned char)byte;
}

int puts(const char *line) {
    __builtin_hirc_putstr(line);
    __builtin_hirc_putchar('\n');
    return (int)strlen(line) + 1;
}
