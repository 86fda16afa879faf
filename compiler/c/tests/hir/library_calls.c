#include <stdio.h>
#include <stdlib.h>

int next(void) { return 1; }

int main(void) {
    int n = next();
    printf("Hello, %s!\n", "world");
    printf("%d%c %s\n", n, n + '0', n ? "yes" : "no");
    printf("%d then %d\n", n, next());
    puts("bye");
    if (n)
        exit(n);
}
