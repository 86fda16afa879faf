/* The plain types of POSIX. */
#ifndef __HIRC_SYS_TYPES_H
#define __HIRC_SYS_TYPES_H

#include <stddef.h>

typedef int ssize_t, pid_t, key_t, clockid_t;
typedef unsigned mode_t, uid_t, gid_t, id_t, nlink_t, useconds_t;
typedef long off_t, time_t, clock_t, suseconds_t, blksize_t, blkcnt_t;
typedef unsigned long ino_t;
typedef unsigned long long dev_t;
typedef char *caddr_t;

typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long long int64_t;
typedef unsigned char u_int8_t, u_char;
typedef unsigned short u_int16_t, u_short;
typedef unsigned u_int32_t, u_int;
typedef unsigned long u_long;
typedef unsigned long long u_int64_t;

#endif
