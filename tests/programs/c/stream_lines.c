/* Lines and characters of standard input, through every door. */
#include <stdio.h>

int main(void) {
    char line[8];
    int c = getchar();
    ungetc(c - 32, stdin);
    for (int i = 0; i < 3 && fgets(line, sizeof line, stdin); i++) {
        fputs(line, stdout);
        putc('|', stdout);
    }
    fwrite(line, 1, fread(line, 1, 4, stdin), stdout);
    while ((c = getc(stdin)) != EOF)
        fputc(c == '\n' ? '$' : c, stdout);
    puts(fgets(line, sizeof line, stdin) ? " more" : " end");
    return fflush(stdout);
}
