/* C++'s `new` and `delete`. There are no exceptions, so a failure is a run-time error. */
#include <hirc/check.h>
#include <hirc/cpp.h>
#include <stdlib.h>

void *__hirc_new(unsigned size) {
    void *object = ALLOCATE_BY(BY_NEW, size);
    if (!object)
        __builtin_hirc_fail("`new` is out of memory");
    return object;
}

void *__hirc_new_array(int count, unsigned size, int may_fail) {
    int fits = count >= 0 && (size == 0 || (unsigned)count <= -1U / size);
    void *array = fits ? ALLOCATE_BY(BY_NEW_ARRAY, (unsigned)count * size) : NULL;
    if (!array && !may_fail)
        __builtin_hirc_fail("`new` was given too great a length");
    return array;
}

void __hirc_delete(void *object) {
    RELEASE_BY(BY_NEW, object);
}

void __hirc_delete_array(void *array) {
    RELEASE_BY(BY_NEW_ARRAY, array);
}
