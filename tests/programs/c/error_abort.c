/* An error inside the library names the line that called it. */
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    puts("before");
    abort();
}
