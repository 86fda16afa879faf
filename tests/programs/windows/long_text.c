/* More text than one system call carries in QtSpim, and than printf's buffer holds. */
#include <stdio.h>
#include <string.h>

#define TEN(text) text text text text text text text text text text

static char line[10100];

int main(void) {
    puts(TEN(TEN(TEN("0123456789"))));
    for (int length = 9999; length <= 10000; length++) {
        memset(line, 'x', (size_t)length);
        puts(line);
    }
    strcpy(line, TEN(TEN("né日")));
    printf("%601s|%-3c|\n", line, 'c');
    return 0;
}
