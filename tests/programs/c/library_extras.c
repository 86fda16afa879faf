/* What POSIX and glibc add to the library, wide characters, and the rarer functions of <math.h>. */
#define _GNU_SOURCE
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/types.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

static void lines(void) {
    char *line = NULL, *text, first[4];
    size_t capacity = 0;
    int got = (int)read(STDIN_FILENO, first, 3);
    printf("%d %.2s\n", got, first);
    for (ssize_t length; (length = getline(&line, &capacity, stdin)) > 0;) {
        printf("%d:", (int)length);
        for (char *rest = line, *field; (field = strsep(&rest, ",\n"));)
            printf("[%s]", field);
    }
    if (asprintf(&text, "%d-%s", 12, "Abc") == 6)
        printf("\n%s %s %s\n", text, strcasestr(text, "aB"), rindex(text, '2'));
    fflush(stdout);
    got = (int)write(STDOUT_FILENO, "raw\n", 4);
}

static void numbers(void) {
    unsigned seed = 7;
    volatile unsigned bits = 0x00f0f000;
    srandom(3);
    srand48(5);
    printf("%ld %d ", random(), rand_r(&seed));
    printf("%ld ", lrand48());
    printf("%d\n", (int)(1000 * drand48()));
    printf("%d %d %d ", __builtin_popcount(bits), __builtin_clzl(bits), __builtin_ctzll(bits));
    printf("%x %d %d %d\n", __builtin_bswap32(bits), ffs(bits), toupper(-23), tolower(EOF));
}

static void wide(void) {
    wchar_t text[20], word[8];
    swprintf(text, 20, L"%d %ls", 42, L"wide");
    wcscat(text, L"r");
    sscanf("seven up", "%ls", word);
    printf("%ls|%6.3ls|%lc %d ", text, word, towupper(*word), (int)wcslen(text));
    printf("%d %ls %d\n", wcscmp(text, word) < 0, wcsstr(text, L"de"), !iswalpha(L'1'));
}

int main(void) {
    lines();
    numbers();
    wide();
    printf("%u %d\n", sleep(0), usleep(1000));
    return 0;
}
