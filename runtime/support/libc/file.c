/* Files.

   SPIM and MARS can open a file to read it or to write at its end, and cannot seek. So a file has a
   descriptor for each direction, and goes backwards by opening the reading one again. */
#include <errno.h>
#include <hirc/stream.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { CLOSED = -1 };

struct file {
    FILE stream;
    char *path;
    int reader, writer;
    bool appends;
    /* Where the program is in the file, and where the file ends if the program may write. */
    long position, size;
    /* The byte that ungetc put back, or EOF. It is not counted in `position`. */
    int returned;
    /* The buffer holds the bytes from `buffer_start` up to `buffer_end`, where the reader is. */
    long buffer_start, buffer_end;
    unsigned char buffer[BUFSIZ];
};

static void close_descriptor(int *descriptor) {
    if (*descriptor >= 0)
        __builtin_hirc_close(*descriptor);
    *descriptor = CLOSED;
}

static bool restart_reader(struct file *file) {
    close_descriptor(&file->reader);
    file->buffer_start = file->buffer_end = 0;
    file->reader = __builtin_hirc_open(file->path, READ);
    return file->reader >= 0;
}

/* Brings the byte at `position` into the buffer. If there is none, `buffer_end` is the size. */
static bool reach(struct file *file, long position) {
    if ((file->reader < 0 || position < file->buffer_start) && !restart_reader(file))
        return false;
    while (position >= file->buffer_end) {
        int length = __builtin_hirc_read(file->reader, file->buffer, sizeof file->buffer);
        if (length <= 0)
            return false;
        file->buffer_start = file->buffer_end;
        file->buffer_end += length;
    }
    return true;
}

static long measure(struct file *file) {
    reach(file, LONG_MAX);
    return file->buffer_end;
}

static int get_byte(FILE *stream) {
    struct file *file = (struct file *)stream;
    int byte = file->returned;
    file->returned = EOF;
    if (byte != EOF)
        return byte;
    if (reach(file, file->position))
        return file->buffer[file->position++ - file->buffer_start];
    stream->ended = true;
    return EOF;
}

static bool unget_byte(FILE *stream, int byte) {
    struct file *file = (struct file *)stream;
    /* An earlier byte, such as the one that scanf stopped at, makes room if it can be read again. */
    if (file->returned != EOF) {
        long last = file->position - 1;
        if (last < 0 || !reach(file, last) ||
            file->buffer[last - file->buffer_start] != file->returned)
            return false;
        file->position = last;
    }
    file->returned = byte;
    stream->ended = false;
    return true;
}

static bool put_bytes(FILE *stream, const char *bytes, size_t length) {
    struct file *file = (struct file *)stream;
    if (!length)
        return true;
    if (!file->appends && file->position != file->size)
        __builtin_hirc_fail("a file can be written only at its end");
    int written = __builtin_hirc_write(file->writer, bytes, length);
    if (written > 0)
        file->size += written;
    file->position = file->size;
    if (written == (int)length)
        return true;
    errno = EIO;
    return false;
}

/* Opens the file in a block that is allocated already, and frees the block if that fails. */
static FILE *open_file(struct file *file, const char *path, const char *mode) {
    bool updates = strchr(mode, '+');
    bool reads = *mode == 'r' || updates, writes = *mode != 'r' || updates;
    file->stream = (FILE){
        .get = reads ? get_byte : NULL, .unget = unget_byte, .put = writes ? put_bytes : NULL};
    file->path = strdup(path);
    file->reader = file->writer = CLOSED;
    file->appends = *mode == 'a';
    file->position = file->size = file->buffer_start = file->buffer_end = 0;
    file->returned = EOF;

    bool known = *mode == 'r' || *mode == 'w' || *mode == 'a';
    bool opened = known && (*mode != 'r' || restart_reader(file));
    if (opened && writes) {
        file->writer = __builtin_hirc_open(path, *mode == 'w' ? WRITE_AFRESH : APPEND);
        opened = file->writer >= 0;
        if (opened && *mode != 'w')
            file->size = measure(file);
        if (!reads)
            file->position = file->size;
    }
    if (opened)
        return &file->stream;
    fclose(&file->stream);
    errno = known ? ENOENT : EINVAL;
    return NULL;
}

static void close_file(struct file *file) {
    clearerr(&file->stream);
    close_descriptor(&file->reader);
    close_descriptor(&file->writer);
    free(file->path);
}

FILE *fopen(const char *path, const char *mode) {
    return open_file(malloc(sizeof(struct file)), path, mode);
}

FILE *freopen(const char *path, const char *mode, FILE *stream) {
    if (is_standard(stream))
        return __hirc_redirect(path, mode, stream);
    close_file((struct file *)stream);
    return open_file((struct file *)stream, path, mode);
}

int fclose(FILE *stream) {
    int status = fflush(stream);
    if (!is_standard(stream)) {
        close_file((struct file *)stream);
        free(stream);
    }
    return status;
}

long ftell(FILE *stream) {
    struct file *file = (struct file *)stream;
    return is_standard(stream) ? -1 : file->position - (file->returned != EOF);
}

int fseek(FILE *stream, long offset, int origin) {
    struct file *file = (struct file *)stream;
    if (is_standard(stream))
        return -1;
    offset += origin == SEEK_END ? measure(file) : origin == SEEK_CUR ? ftell(stream) : 0;
    if (offset < 0) {
        errno = EINVAL;
        return -1;
    }
    file->position = offset;
    file->returned = EOF;
    stream->ended = false;
    return 0;
}

void rewind(FILE *stream) {
    fseek(stream, 0, SEEK_SET);
    clearerr(stream);
}

int fgetpos(FILE *stream, fpos_t *position) {
    *position = ftell(stream);
    return *position < 0 ? -1 : 0;
}

int fsetpos(FILE *stream, const fpos_t *position) {
    return fseek(stream, *position, SEEK_SET);
}
