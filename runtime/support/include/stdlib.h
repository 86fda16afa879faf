/* Memory, conversion, sorting and the end of the program. */
#ifndef __HIRC_STDLIB_H
#define __HIRC_STDLIB_H

#include <stddef.h>

typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647

void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *);
void *aligned_alloc(size_t, size_t);

int atoi(const char *);
long atol(const char *), strtol(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
long long atoll(const char *), strtoll(const char *, char **, int);
unsigned long long strtoull(const char *, char **, int);
double atof(const char *), strtod(const char *, char **);
float strtof(const char *, char **);
long double strtold(const char *, char **);

void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));

int rand(void);
void srand(unsigned);

int abs(int);
long labs(long);
long long llabs(long long);
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);

_Noreturn void exit(int), _Exit(int), abort(void);
char *getenv(const char *);
int atexit(void (*)(void)), system(const char *);

#endif

/* In C++ this name of the header makes the overloads global. */
#if defined __cplusplus && !defined __HIRC_IN_STD
using std::abs;
using std::div;
#endif
