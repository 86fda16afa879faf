/* Characters that are written a few bytes at a time. */
#include <stdio.h>
#include <string.h>

static const char text[] = "né 日本 😀!\n";

int main(void) {
    for (const char *at = text; *at; at++)
        putchar(*at);
    for (const char *at = text; *at; at++)
        printf("%c", *at);
    for (const char *at = text; *at; at++)
        fputc(*at, stdout);
    for (size_t step = 2; step <= 5; step++)
        for (size_t at = 0; at < strlen(text); at += step)
            fwrite(text + at, 1, at + step < strlen(text) ? step : strlen(text) - at, stdout);
    printf("%c%s", text[1], text + 2);
    printf("\xe6\x97");
    printf("\xa5 %d\n", 7);
    for (const char *at = text; *at; at++)
        fputc(*at, stderr);
    return 0;
}
