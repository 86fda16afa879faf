/* Decimal strings to integers, without the weight of strtol. */
#include <ctype.h>
#include <stdlib.h>

int atoi(const char *text) {
    while (isspace(*text))
        text++;
    int negative = *text == '-';
    if (negative || *text == '+')
        text++;
    unsigned value = 0;
    for (; isdigit(*text); text++)
        value = value * 10 + (unsigned)(*text - '0');
    return (int)(negative ? -value : value);
}

long atol(const char *text) {
    return atoi(text);
}
