/* Standard error, among other output. */
#include <errno.h>
#include <stdio.h>

int main(void) {
    printf("out %d\n", 1);
    fprintf(stderr, "warning %d\n", 2);
    errno = EINVAL;
    perror("lỗi");
    fputs("more\n", stderr);
    fputs("out 2\n", stdout);
    return fflush(stdout) + fflush(NULL);
}
