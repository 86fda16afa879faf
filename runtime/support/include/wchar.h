/* The types of wide characters. The library has no functions on them. */
#ifndef __HIRC_WCHAR_H
#define __HIRC_WCHAR_H

#include <stddef.h>

typedef unsigned wint_t;

#define WEOF 4294967295U

#endif
