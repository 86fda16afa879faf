// with: tidy
#include <stdlib.h>

static void complain(int code) {
    if (code > 9)
        complain(code / 10);
    exit(code);
}

int checked(int n) {
    if (n < 0)
        complain(-n);
    return n + 1;
}
