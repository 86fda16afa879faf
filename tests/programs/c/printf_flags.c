/* Flags, widths and precisions, with constant formats and with formats that are not. */
#include <limits.h>
#include <stdio.h>

int main(void) {
    printf("%d %i %u %o %x %X %c %s %%\n", -5, 6, 4000000000U, 8, 255, 255, 'z', "text");
    printf("[%5d] [%-5d] [%05d] [%+d] [% d] [%.3d] [%8.3d]\n", 42, 42, -42, 42, 42, 7, -7);
    printf("[%#x] [%#o] [%#X] [%#x] [%.0d] [%#.0o]\n", 255, 8, 171, 0, 0, 0);
    printf("[%*d] [%*d] [%.*s] [%-6s] [%6.2s] [%3c]\n", 4, 1, -4, 1, 2, "abc", "ab", "abc", 'x');
    printf("%d %u %ld %hd %hhu %zu\n", INT_MIN, UINT_MAX, LONG_MAX, 70000, 300, sizeof(int));
    printf("%d\n", printf("Xin chào %s\n", "thế giới"));

    const char *formats[] = {"%d|", "%6d|", "%-6d|", "%+06d|", "%#x|", "%.5o|", "%c|", "%hhd|"};
    for (int i = 0; i < 8; i++)
        printf(formats[i], 97 + 256 * (i == 7));
    putchar('\n');

    char text[8];
    int wanted = snprintf(text, sizeof text, formats[1], 1234567890);
    printf("%d %s %d\n", wanted, text, snprintf(NULL, 0, "%d", 12345));
    int count;
    sprintf(text, "ab%ncd", &count);
    fprintf(stdout, "%s %d\n", text, count);
    return 0;
}
