/* Opening a file by its descriptor. The flags are those of Linux on MIPS. */
#ifndef __HIRC_FCNTL_H
#define __HIRC_FCNTL_H

#include <sys/stat.h>

#define O_RDONLY 0
#define O_WRONLY 1
#define O_RDWR 2
#define O_ACCMODE 3
#define O_APPEND 0x8
#define O_CREAT 0x100
#define O_TRUNC 0x200
#define O_EXCL 0x400

int open(const char *, int, ...), creat(const char *, mode_t);

#endif
