/* The heap of a checked build, which the simulator keeps. */
#include <errno.h>
#include <hirc/check.h>
#include <stdlib.h>
#include <string.h>

static void *note_failure(void *memory) {
    if (!memory)
        errno = ENOMEM;
    return memory;
}

void *malloc(size_t request) {
    ARGUMENT(request);
    return note_failure(REQUEST(ALLOCATE));
}

void free(void *memory) {
    RELEASE_BY(BY_MALLOC, memory);
}

void *realloc(void *memory, size_t request) {
    if (!memory)
        return malloc(request);
    ARGUMENT(memory);
    ARGUMENT(request);
    return note_failure(REQUEST(RESIZE));
}

void *calloc(size_t count, size_t size) {
    size_t total = size && count > (size_t)-1 / size ? (size_t)-1 : count * size;
    void *memory = malloc(total);
    return memory ? memset(memory, 0, total) : NULL;
}

void *aligned_alloc(size_t alignment, size_t request) {
    ARGUMENT(request);
    ARGUMENT(alignment);
    return note_failure(REQUEST(ALLOCATE));
}
