// with: tidy alias
#include <stdio.h>
static int size;
static int wrap(int i) {
    return i % size;
}
int main(void) {
    putchar(0);
    size = 8;
    return wrap(11);
}
