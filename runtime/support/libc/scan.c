/* Single directives on standard input, for `cin` and for constant formats. */
#include <__hirc.h>
#include <ctype.h>
#include <hirc/widest.h>
#include <stdio.h>

static int first_after_space(void) {
    int byte;
    do
        byte = getchar();
    while (isspace(byte));
    return byte;
}

static int scan_decimal(widest *to) {
    int byte = first_after_space();
    if (byte == EOF)
        return EOF;
    int negative = byte == '-';
    if (negative || byte == '+')
        byte = getchar();
    int found = isdigit(byte) != 0;
    widest value = 0;
    for (; isdigit(byte); byte = getchar())
        value = value * 10 + (unsigned)(byte - '0');
    __builtin_hirc_ungetchar(byte);
    *to = negative ? -value : value;
    return found;
}

int __hirc_scan_int(int *to) {
    widest value;
    int status = scan_decimal(&value);
    if (status == 1)
        *to = (int)value;
    return status;
}

int __hirc_scan_llong(long long *to) {
    widest value;
    int status = scan_decimal(&value);
    if (status == 1)
        *to = (long long)value;
    return status;
}

int __hirc_scan_char(char *to) {
    int byte = getchar();
    if (byte == EOF)
        return EOF;
    *to = (char)byte;
    return 1;
}

int __hirc_scan_word(char *to, int width) {
    int byte = first_after_space();
    if (byte == EOF)
        return EOF;
    do {
        *to++ = (char)byte;
        byte = --width ? getchar() : EOF;
    } while (byte != EOF && !isspace(byte));
    __builtin_hirc_ungetchar(byte);
    *to = 0;
    return 1;
}

int __hirc_scan_literal(int expected) {
    int byte = getchar();
    if (byte == (unsigned char)expected)
        return 1;
    __builtin_hirc_ungetchar(byte);
    return byte == EOF ? EOF : 0;
}

void __hirc_scan_space(void) {
    __builtin_hirc_ungetchar(first_after_space());
}

void __hirc_require_input(int status) {
    if (status == 0)
        __builtin_hirc_fail("invalid input");
    if (status < 0)
        __builtin_hirc_fail("end of input");
}
