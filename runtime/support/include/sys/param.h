/* The macros that programs take from here. */
#ifndef __HIRC_SYS_PARAM_H
#define __HIRC_SYS_PARAM_H

#include <limits.h>
#include <sys/types.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#endif
