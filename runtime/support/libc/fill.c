/* Initialises an array of C++ whose length is known only at run time. */
#include <hirc/cpp.h>
#include <string.h>

void *__hirc_fill(void *array, int count, unsigned size, const void *first, int given,
                  const void *model) {
    if (!array)
        return NULL;
    if (given > count)
        __builtin_hirc_fail("an array is given more values than it has elements");
    char *next = (char *)array + (unsigned)given * size;
    char *end = (char *)array + (unsigned)count * size;
    if (given)
        memcpy(array, first, (unsigned)given * size);
    if (!model)
        memset(next, 0, (size_t)(end - next));
    for (; model && next != end; next += size)
        memcpy(next, model, size);
    return array;
}
