/* Integers as digits. */
#include <__hirc.h>
#include <hirc/format.h>

char *__hirc_digits(char *end, widest value, unsigned base, int spec) {
    for (; value != (unsigned)value; value /= base)
        *--end = (char)digit_name((int)(value % base), spec);
    /* Dividing one word is far cheaper than dividing two. */
    for (unsigned rest = (unsigned)value; rest; rest /= base)
        *--end = (char)digit_name((int)(rest % base), spec);
    return end;
}

static void put_decimal(widest value) {
    char text[21];
    text[20] = 0;
    __builtin_hirc_putstr(value ? __hirc_digits(text + 20, value, 10, 0) : "0");
}

void __hirc_put_unsigned(unsigned value) {
    put_decimal(value);
}

void __hirc_put_ullong(unsigned long long value) {
    put_decimal((widest)value);
}

void __hirc_put_llong(long long value) {
    if (value < 0)
        __builtin_hirc_putchar('-');
    put_decimal(value < 0 ? -(widest)value : (widest)value);
}
