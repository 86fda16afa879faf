/* An error that the library finds is blamed on the line that called it. */
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    char *volatile block = malloc(10);
    free(block);
    puts("freed");
    free(block);
    return 0;
}
