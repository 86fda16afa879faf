/* What the formats of printf and scanf have in common. */
#include <hirc/widest.h>

int __hirc_parse_count(const char **format) {
    int count = 0;
    for (; **format >= '0' && **format <= '9'; ++*format)
        count = count * 10 + (**format - '0');
    return count;
}

int __hirc_parse_length(const char **format) {
    int letter = *(*format)++;
    if (letter == 'h' || letter == 'l') {
        if (**format != letter)
            return letter == 'h' ? 2 : LONG;
        ++*format;
        return letter == 'h' ? 1 : 8;
    }
    if (letter == 'j' || letter == 'L')
        return 8;
    if (letter != 'z' && letter != 't')
        --*format;
    return 4;
}

void __hirc_store_integer(void *to, int length, widest value) {
    if (length == 1)
        *(char *)to = (char)value;
    else if (length == 2)
        *(short *)to = (short)value;
    else if (length == 8)
        *(widest *)to = value;
    else
        *(int *)to = (int)value;
}
