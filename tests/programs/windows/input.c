/* Input with NULs, a line longer than the reader's block, and no line end at the end. */
#include <stdio.h>

int main(void) {
    unsigned hash = 0;
    int length = 0;
    for (int byte; (byte = getchar()) != EOF;) {
        hash = 31 * hash + (unsigned)byte;
        length++;
        if (byte == '\n')
            printf("%d %x\n", length, hash);
    }
    printf("%d %x %d\n", length, hash, getchar());
    return 0;
}
