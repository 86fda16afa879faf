/* Common types. */
#ifndef __HIRC_STDDEF_H
#define __HIRC_STDDEF_H

typedef unsigned size_t;
typedef int ptrdiff_t;
typedef int wchar_t;
typedef double max_align_t;

#ifdef __cplusplus
#define NULL 0L
#else
#define NULL ((void *)0)
#endif
#define offsetof(type, member) __builtin_offsetof(type, member)

#endif
