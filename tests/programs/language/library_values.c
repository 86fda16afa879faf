/* Where C leaves a value open, it is the one that glibc gives. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>

int (*const classes[])(int) = { isalnum, isalpha, isblank, iscntrl, isdigit, isgraph,
                                islower, isprint, ispunct, isspace, isupper, isxdigit };
char *name;
struct { const char *text; } entry;

int main(void) {
    for (const char *c = "qF7 \n!"; *c; c++) {
        for (int i = 0; i < 12; i++)
            printf("%d ", classes[i](*c));
        printf("| %d %d %d\n", isalpha(*c), isdigit(*c), (isdigit)(*c));
    }
    volatile double low = -INFINITY;
    printf("%d %d\n", isinf(low), isinf(-low));

    char line[40];
    printf("[%s][%s][%8s][%-8s][%.3s][%.6s]\n", name, entry.text, name, name, name, name);
    int length = sprintf(line, "[%s][%.2s]", name, name);
    printf("%s %d\n", line, length);
    printf("%d\n", puts(line));
    printf("%d %d %u\n", (int)2e15, (signed char)-300.0, (unsigned)-1.0);
    return 0;
}
