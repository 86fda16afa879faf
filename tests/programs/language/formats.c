// Constant formats are expanded by the compiler, and must act as the library's functions do.
#include <stdio.h>

int main(void) {
    int i = 0, a[3] = { 0 }, count;
    unsigned u = 0;
    char word[8], c = '?', rest = '?';

    // The second address is taken before the first value is read.
    count = scanf("%d %d", &i, &a[i]);
    printf("%d: %d %d %d\n", count, i, a[0], a[2]);
    count = scanf(" (%d ,%u)%c", &a[1], &u, &c);
    printf("%d: %d %u %c\n", count, a[1], u, c);
    count = scanf("%3s%c", word, &rest);
    printf("%d: %s %c\n", count, word, rest);
    count = scanf("%d", &i);
    printf("%d: %d\n", count, i);
    count = scanf("%s %d:%d", word, &i, &a[0]);
    printf("%d: %s %d %d\n", count, word, i, a[0]);
    while (scanf("%d", &i) == 1)
        printf("%d,", i);
    printf("%d %d\n", scanf("%d", &i), scanf(" %c", &c));

    printf("100%% %s|%c|%hhd|%hhu|%hd|%hx|%ld|%zu\n", "text", 'c', 200, 300, 40000, -1, -5L, sizeof a);
    printf("[%5d][%-5d][%05d][%+d][%*d][%.*s][%#x]\n", 1, 2, 3, 4, -3, 5, 2, word, 255);
    printf("cut\0 here %d\n");
    printf("");
    puts("%d");
}
