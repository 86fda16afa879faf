/* How the library of a checked build makes requests of the simulator. The compiler defines
   __HIRC_CHECK_PORT, and the address of each request: see docs/check.md. In any other build, a
   request does nothing. */
#ifndef __HIRC_INTERNAL_CHECK_H
#define __HIRC_INTERNAL_CHECK_H

#include <stddef.h>

/* A block must be released in the way that goes with how it was allocated. */
enum { BY_MALLOC, BY_NEW, BY_NEW_ARRAY };

#ifdef __HIRC_CHECK_PORT
#define ARGUMENT(value) (*(volatile size_t *)__HIRC_CHECK_PORT = (size_t)(value))
#define REQUEST(name) (*(void *volatile *)__HIRC_CHECK_##name)
#define ALLOCATE_BY(family, size) (ARGUMENT(size), ARGUMENT(0), ARGUMENT(family), REQUEST(ALLOCATE))
#define RELEASE_BY(family, memory) \
    ((memory) ? (ARGUMENT(memory), ARGUMENT(family), (void)REQUEST(RELEASE)) : (void)0)
#else
#define ARGUMENT(value) ((void)(value))
#define REQUEST(name) NULL
#define ALLOCATE_BY(family, size) malloc(size)
#define RELEASE_BY(family, memory) free(memory)
#endif

/* What the user's calls of memcpy and the others become. */
void *__hirc_checked_memcpy(void *to, const void *from, size_t length);
char *__hirc_checked_strcpy(char *to, const char *from);
char *__hirc_checked_strncpy(char *to, const char *from, size_t size);
char *__hirc_checked_strcat(char *to, const char *from);
char *__hirc_checked_strncat(char *to, const char *from, size_t most);

#endif
