/* Loaded into SPIM on Linux, this gives `open` the flags of the system named in HOST. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct flags {
    int append, create, truncate, exclusive, no_follow, temporary, binary;
};

static const struct flags on_linux = {0x400, 0x40, 0x200, 0x80, 0, 0, 0};
static const struct flags on_macos = {0x8, 0x200, 0x400, 0x800, 0x100, 0, 0};
static const struct flags on_windows = {0x8, 0x100, 0x200, 0x400, 0, 0x40, 0x8000};

int open(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    int permissions = va_arg(rest, int);
    va_end(rest);

    const char *name = getenv("HOST");
    const struct flags *host = strstr(name, "macos")     ? &on_macos
                               : strstr(name, "windows") ? &on_windows
                                                         : &on_linux;
    struct stat status;
    int exists = stat(path, &status) == 0;
    /* Windows opens no folder, and elsewhere one may be closed to the user, or a file unreadable. */
    int refuses_folders = host == &on_windows || strstr(name, "closed");
    if ((exists && S_ISDIR(status.st_mode) && refuses_folders) ||
        (exists && strstr(path, "unreadable") && (flags & O_ACCMODE) != O_WRONLY)) {
        errno = EACCES;
        return -1;
    }
    int own = flags & O_ACCMODE;
    own |= flags & host->append ? O_APPEND : 0;
    own |= flags & host->create ? O_CREAT : 0;
    own |= flags & host->truncate ? O_TRUNC : 0;
    own |= flags & host->exclusive && flags & host->create ? O_EXCL : 0;
    own |= flags & host->no_follow ? O_NOFOLLOW : 0;
    int descriptor = openat(AT_FDCWD, path, own, permissions);
    if (descriptor >= 0 && flags & host->temporary)
        unlink(path);
    /* Text mode would change line ends, and end a read at the byte 26. */
    if (descriptor >= 0 && (flags & host->binary) != host->binary)
        abort();
    return descriptor;
}
