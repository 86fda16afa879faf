/* Names that only the assembly of other compilers uses. */
#ifndef __HIRC_INTERNAL_FOREIGN_H
#define __HIRC_INTERNAL_FOREIGN_H

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>

long long __divdi3(long long, long long), __moddi3(long long, long long), __ashrdi3(long long, int);
unsigned long long __udivdi3(unsigned long long, unsigned long long);
unsigned long long __umoddi3(unsigned long long, unsigned long long);
unsigned long long __ashldi3(unsigned long long, int), __lshrdi3(unsigned long long, int);
double __floatdidf(long long), __floatundidf(unsigned long long);
float __floatdisf(long long), __floatundisf(unsigned long long);
long long __fixdfdi(double), __fixsfdi(float);
unsigned long long __fixunsdfdi(double), __fixunssfdi(float), __bswapdi2(unsigned long long);
unsigned __bswapsi2(unsigned);
int __popcountsi2(unsigned), __popcountdi2(unsigned long long);
int __clzdi2(unsigned long long), __ctzdi2(unsigned long long);

int __isoc99_scanf(const char *, ...), __isoc99_fscanf(FILE *, const char *, ...);
int __isoc99_sscanf(const char *, const char *, ...);
const unsigned short **__ctype_b_loc(void);
const int **__ctype_tolower_loc(void), **__ctype_toupper_loc(void);
int *__errno_location(void);
_Noreturn void __assert_fail(const char *, const char *, unsigned, const char *);
_Noreturn void __longjmp_chk(jmp_buf, int);
sighandler_t __sysv_signal(int, sighandler_t);

#endif
