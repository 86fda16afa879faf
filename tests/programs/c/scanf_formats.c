/* scanf and sscanf: what is stored, what is left unread, and what is returned. */
#include <stdio.h>

int main(void) {
    int a = 0, b = 0, count = 0;
    unsigned u = 0;
    short h = 0;
    char c = 0, word[16] = "", rest[32] = "";

    int got = scanf("%d,%d", &a, &b);
    printf("%d: %d %d\n", got, a, b);
    got = scanf(" %c%3s%s", &c, word, rest);
    printf("%d: %c %s %s\n", got, c, word, rest);
    got = scanf("%d", &a);
    printf("%d: %d, then '%c'\n", got, a, getchar());
    got = scanf("%x %i %i %hd", &u, &a, &b, &h);
    printf("%d: %u %d %d %d\n", got, u, a, b, h);
    got = scanf(" %[^,],%*d %[a-z]", rest, word);
    printf("%d: %s|%s\n", got, rest, word);
    while (scanf("%d", &a) == 1)
        count += a;
    got = scanf("%d", &a);
    printf("%d %d %d\n", count, got, feof(stdin) != 0);

    got = sscanf("12345 50%", "%2d%d %n%u%%", &a, &b, &count, &u);
    printf("%d: %d %d %d %u\n", got, a, b, count, u);
    printf("%d %d\n", sscanf("  ", "%d", &a), sscanf("7", "%d %d", &a, &b));
    return 0;
}
