/* <string.h> and <ctype.h>. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int sign(int value) {
    return (value > 0) - (value < 0);
}

int main(void) {
    char text[40];
    strcat(strcpy(text, "one, two"), ",,three");
    printf("%s %d\n", text, (int)strlen(text));
    printf("%s|%s|%s|%s\n", strchr(text, 't'), strrchr(text, ','), strstr(text, "wo"),
           strpbrk(text, "wh"));
    printf("%d %d %d\n", (int)strspn(text, "eno"), (int)strcspn(text, " "), !strstr(text, "too"));
    for (char *word = strtok(text, ", "); word; word = strtok(NULL, ", "))
        printf("<%s>", word);
    printf("\n%d %d %d", sign(strcmp("ab", text)), sign(strcmp("\xe9", text)), strcmp(text, "one"));
    printf(" %d %d\n", strncmp(text, "only", 2), sign(memcmp(text, "one\0t", 5)));

    memset(text, '.', 30);
    strncpy(text + 20, "xy", 5);
    memcpy(text + 1, "0123456789", 10);
    memmove(text + 3, text + 1, 10);
    char *copy = strdup(strncat(text, "abcdef", 3));
    printf("%s %d\n", copy, (int)((char *)memchr(copy, '9', 20) - copy));
    free(copy);

    int (*const classes[])(int) = {isalpha, isdigit, isalnum, isspace, isupper, islower,
                                   ispunct, isprint, isgraph, iscntrl, isxdigit, isblank};
    for (int i = 0; i < 12; i++) {
        int sum = 0;
        for (int c = EOF; c < 130; c++)
            sum += classes[i](c) ? c : 0;
        printf("%d ", sum);
    }
    printf("%c%c%c\n", toupper('a'), tolower('Z'), toupper('1'));
    return 0;
}
