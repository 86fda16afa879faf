/* Bytes that look like the start of a character keep their place, and are not lost at the end. */
#include <stdio.h>

int main(void) {
    for (int byte = 0; byte < 256; byte++)
        if (byte != '\r')
            putchar(byte);
    for (int byte = 0xc1; byte < 0x100; byte += 15) {
        putchar(byte);
        printf("%d", byte);
        putchar(byte);
        printf("text");
        putchar(byte);
        putchar(0x80);
        printf("%3c%3x\n", 0, byte);
    }
    putchar(0xe9);
    return 0;
}
