// The structure is aligned to 8, though the program never has a double in hand.
#include <stdarg.h>
#include <stdio.h>

struct record {
    double unused;
    int key, more[23];
} record = {1.5, 11, {0}};

int key_of(int count, ...) {
    va_list rest;
    va_start(rest, count);
    int key = va_arg(rest, struct record).key;
    va_end(rest);
    return key;
}

int main(void) {
    printf("%d\n", key_of(1, record));
}
