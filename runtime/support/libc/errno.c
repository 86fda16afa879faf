/* The last error, and its description. */
#include <errno.h>
#include <hirc/format.h>
#include <stdio.h>
#include <string.h>

int errno;

char *strerror(int number) {
    switch (number) {
    case 0: return "Success";
    case EPERM: return "Operation not permitted";
    case ENOENT: return "No such file or directory";
    case EIO: return "Input/output error";
    case EBADF: return "Bad file descriptor";
    case ENOMEM: return "Cannot allocate memory";
    case EACCES: return "Permission denied";
    case EEXIST: return "File exists";
    case EINVAL: return "Invalid argument";
    case EDOM: return "Numerical argument out of domain";
    case ERANGE: return "Numerical result out of range";
    case ENOTTY: return "Inappropriate ioctl for device";
    case ESPIPE: return "Illegal seek";
    case ENOSYS: return "Function not implemented";
    default: return "Unknown error";
    }
}

static void emit_string(struct sink *sink, const char *text) {
    __hirc_emit_text(sink, text, (int)strlen(text));
}

/* The line goes in one write, as MARS's window draws a box after the first. */
void perror(const char *context) {
    struct sink sink;
    __hirc_open_sink(&sink, stderr);
    if (context && *context) {
        emit_string(&sink, context);
        emit_string(&sink, ": ");
    }
    emit_string(&sink, strerror(errno));
    emit_string(&sink, "\n");
    __hirc_close_sink(&sink);
}
