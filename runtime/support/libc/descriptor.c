/* Files by their descriptors, as far as SPIM and MARS go: reading, writing afresh and appending. */
#include <errno.h>
#include <fcntl.h>
#include <hirc/extras.h>
#include <hirc/stream.h>
#include <stdlib.h>
#include <unistd.h>

static int fail(int reason) {
    errno = reason;
    return -1;
}

int open(const char *path, int flags, ...) {
    bool reads = (flags & O_ACCMODE) == O_RDONLY;
    if ((flags & O_ACCMODE) == O_RDWR || flags & O_EXCL || !(reads || flags & (O_TRUNC | O_APPEND)))
        return fail(ENOSYS);
    if (!reads && !(flags & O_CREAT) && access(path, F_OK) < 0)
        return -1;
    int descriptor = __builtin_hirc_open(path, reads ? READ : flags & O_TRUNC ? WRITE_AFRESH : APPEND);
    return descriptor < 0 ? fail(ENOENT) : descriptor;
}

int creat(const char *path, mode_t permissions) {
    return open(path, O_WRONLY | O_CREAT | O_TRUNC, permissions);
}

/* Whether a file can be read is all that can be found out. */
int access(const char *path, int wanted) {
    (void)wanted;
    int descriptor = __builtin_hirc_open(path, READ);
    return descriptor < 0 ? fail(ENOENT) : close(descriptor);
}

int close(int descriptor) {
    if (descriptor > STDERR_FILENO)
        __builtin_hirc_close(descriptor);
    return descriptor < 0 ? fail(EBADF) : 0;
}

/* Standard input comes a line at a time, as from a terminal. */
ssize_t read(int descriptor, void *to, size_t length) {
    if (descriptor != STDIN_FILENO) {
        int count = __builtin_hirc_read(descriptor, to, length);
        return count < 0 ? fail(EBADF) : count;
    }
    size_t count = 0;
    for (int byte = 0; count < length && byte != '\n' && (byte = getchar()) != EOF;)
        ((char *)to)[count++] = (char)byte;
    return (ssize_t)count;
}

ssize_t write(int descriptor, const void *from, size_t length) {
    int count = descriptor > STDIN_FILENO ? __builtin_hirc_write(descriptor, from, length) : -1;
    return count < 0 ? fail(EBADF) : count;
}

off_t lseek(int descriptor, off_t offset, int origin) {
    (void)descriptor, (void)offset, (void)origin;
    return fail(ESPIPE);
}

/* No simulator tells. */
int isatty(int descriptor) {
    (void)descriptor;
    errno = ENOTTY;
    return 0;
}

int unlink(const char *path) {
    return remove(path);
}

int fileno(FILE *stream) {
    if (!is_standard(stream))
        return fail(ENOSYS);
    return stream == stdin ? STDIN_FILENO : stream == stdout ? STDOUT_FILENO : STDERR_FILENO;
}

void _exit(int status) {
    _Exit(status);
}
