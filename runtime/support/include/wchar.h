/* Wide characters. In the "C" locale only ASCII passes between them and bytes. */
#ifndef __HIRC_WCHAR_H
#define __HIRC_WCHAR_H

#include <stdio.h>

typedef unsigned wint_t;

#define WEOF 4294967295U
#ifndef WCHAR_MAX
#define WCHAR_MAX 2147483647
#define WCHAR_MIN (-WCHAR_MAX - 1)
#endif

size_t wcslen(const wchar_t *), wcsspn(const wchar_t *, const wchar_t *);
size_t wcscspn(const wchar_t *, const wchar_t *);
wchar_t *wcscpy(wchar_t *, const wchar_t *), *wcsncpy(wchar_t *, const wchar_t *, size_t);
wchar_t *wcscat(wchar_t *, const wchar_t *), *wcsncat(wchar_t *, const wchar_t *, size_t);
wchar_t *wcschr(const wchar_t *, wchar_t), *wcsrchr(const wchar_t *, wchar_t);
wchar_t *wcsstr(const wchar_t *, const wchar_t *);
wchar_t *wmemcpy(wchar_t *, const wchar_t *, size_t), *wmemset(wchar_t *, wchar_t, size_t);
int wcscmp(const wchar_t *, const wchar_t *), wcsncmp(const wchar_t *, const wchar_t *, size_t);

int wprintf(const wchar_t *, ...), fwprintf(FILE *, const wchar_t *, ...);
int swprintf(wchar_t *, size_t, const wchar_t *, ...), wscanf(const wchar_t *, ...);
int vfwprintf(FILE *, const wchar_t *, __builtin_va_list), fputws(const wchar_t *, FILE *);
wint_t getwchar(void), fgetwc(FILE *), putwchar(wchar_t), fputwc(wchar_t, FILE *);
wchar_t *fgetws(wchar_t *, int, FILE *);

#endif
