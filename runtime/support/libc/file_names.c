/* What acts on the names of files. SPIM and MARS can only open them. */
#include <errno.h>
#include <stdio.h>

int remove(const char *path) {
    (void)path;
    errno = ENOSYS;
    return -1;
}

int rename(const char *from, const char *to) {
    (void)to;
    return remove(from);
}

/* No name is known to be free, and a file of that name could not be removed. */
char *tmpnam(char *name) {
    (void)name;
    errno = ENOSYS;
    return NULL;
}

FILE *tmpfile(void) {
    errno = ENOSYS;
    return NULL;
}
