/* Functions that a program may call without declaring them.

   glibc declares them in the standard headers. But first-year programs often have a `getline`, a
   `random` or an `index` of their own, and every compilation would have to read them all. */
#ifndef __HIRC_INTERNAL_EXTRAS_H
#define __HIRC_INTERNAL_EXTRAS_H

#include <stdio.h>
#include <time.h>

int getline(char **, size_t *, FILE *), getdelim(char **, size_t *, int, FILE *);
int asprintf(char **, const char *, ...), vasprintf(char **, const char *, __builtin_va_list);
int getw(FILE *), putw(int, FILE *), fseeko(FILE *, long, int), fileno(FILE *), fcloseall(void);
int getchar_unlocked(void), putchar_unlocked(int), getc_unlocked(FILE *), putc_unlocked(int, FILE *);
long ftello(FILE *);
void setlinebuf(FILE *);

void bzero(void *, size_t), bcopy(const void *, void *, size_t);
void *mempcpy(void *, const void *, size_t), *memccpy(void *, const void *, int, size_t);
void *memrchr(const void *, int, size_t), *reallocarray(void *, size_t, size_t);
char *index(const char *, int), *rindex(const char *, int), *stpncpy(char *, const char *, size_t);
char *strsep(char **, const char *), *strcasestr(const char *, const char *);
int toascii(int), ffs(int);

size_t mbstowcs(wchar_t *, const char *, size_t), wcstombs(char *, const wchar_t *, size_t);

long random(void), lrand48(void), mrand48(void);
void srandom(unsigned), srand48(long);
int rand_r(unsigned *);
double drand48(void);

struct tm *gmtime_r(const time_t *, struct tm *), *localtime_r(const time_t *, struct tm *);
char *asctime_r(const struct tm *, char *), *ctime_r(const time_t *, char *);

int __hirc_bits_popcount(unsigned), __hirc_bits_popcountll(unsigned long long);
int __hirc_bits_clz(unsigned), __hirc_bits_clzll(unsigned long long);
int __hirc_bits_ctz(unsigned), __hirc_bits_ctzll(unsigned long long);
int __hirc_bits_parity(unsigned), __hirc_bits_parityll(unsigned long long);
unsigned short __hirc_bits_bswap16(unsigned short);
unsigned __hirc_bits_bswap32(unsigned);
unsigned long long __hirc_bits_bswap64(unsigned long long);

double exp10(double), logb(double), nan(const char *), remquo(double, double, int *);
double scalbln(double, long), nexttoward(double, long double);
int ilogb(double);

float asinhf(float), acoshf(float), atanhf(float), exp10f(float), expm1f(float), log1pf(float);
float logbf(float), nearbyintf(float), erff(float), erfcf(float), tgammaf(float), lgammaf(float);
float remainderf(float, float), fdimf(float, float), scalbnf(float, int), nanf(const char *);
int ilogbf(float), ilogbl(long double);
long lrintf(float), lroundl(long double), lrintl(long double);
long long llroundf(float), llrintf(float), llroundl(long double), llrintl(long double);
long double asinl(long double), acosl(long double), atanl(long double), tanl(long double);
long double sinhl(long double), coshl(long double), tanhl(long double), asinhl(long double);
long double acoshl(long double), atanhl(long double), cbrtl(long double), exp2l(long double);
long double exp10l(long double), expm1l(long double), log2l(long double), log10l(long double);
long double log1pl(long double), logbl(long double), truncl(long double), rintl(long double);
long double nearbyintl(long double), erfl(long double), erfcl(long double), tgammal(long double);
long double lgammal(long double), atan2l(long double, long double);
long double hypotl(long double, long double), remainderl(long double, long double);
long double copysignl(long double, long double), fminl(long double, long double);
long double fmaxl(long double, long double), fdiml(long double, long double);
long double ldexpl(long double, int), scalbnl(long double, int), frexpl(long double, int *);
long double nanl(const char *), modfl(long double, long double *);

#endif
