/* Strings and classes of wide characters. */
#include <ctype.h>
#include <hirc/extras.h>
#include <string.h>
#include <wctype.h>

size_t wcslen(const wchar_t *text) { return (size_t)(wcschr(text, 0) - text); }
wchar_t *wcscpy(wchar_t *to, const wchar_t *from) { return wmemcpy(to, from, wcslen(from) + 1); }
wchar_t *wcscat(wchar_t *to, const wchar_t *from) { return wcsncat(to, from, (size_t)-1); }
int wcscmp(const wchar_t *a, const wchar_t *b) { return wcsncmp(a, b, (size_t)-1); }

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count) {
    return memcpy(to, from, count * sizeof *to);
}

wchar_t *wmemset(wchar_t *to, wchar_t value, size_t count) {
    while (count--)
        to[count] = value;
    return to;
}

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count) {
    for (size_t at = 0; at < count; at++)
        to[at] = *from ? *from++ : 0;
    return to;
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t count) {
    wchar_t *end = wcschr(to, 0);
    while (count-- && *from)
        *end++ = *from++;
    *end = 0;
    return to;
}

int wcsncmp(const wchar_t *a, const wchar_t *b, size_t count) {
    for (; count && *a && *a == *b; count--)
        a++, b++;
    return count ? (*a > *b) - (*a < *b) : 0;
}

wchar_t *wcschr(const wchar_t *text, wchar_t wanted) {
    while (*text && *text != wanted)
        text++;
    return *text == wanted ? (wchar_t *)text : NULL;
}

wchar_t *wcsrchr(const wchar_t *text, wchar_t wanted) {
    for (size_t at = wcslen(text) + 1; at--;)
        if (text[at] == wanted)
            return (wchar_t *)text + at;
    return NULL;
}

wchar_t *wcsstr(const wchar_t *text, const wchar_t *wanted) {
    size_t length = wcslen(wanted);
    do
        if (!wcsncmp(text, wanted, length))
            return (wchar_t *)text;
    while (*text++);
    return NULL;
}

static size_t span(const wchar_t *text, const wchar_t *set, int inside) {
    size_t count = 0;
    while (text[count] && (wcschr(set, text[count]) != NULL) == inside)
        count++;
    return count;
}

size_t wcsspn(const wchar_t *text, const wchar_t *set) { return span(text, set, 1); }
size_t wcscspn(const wchar_t *text, const wchar_t *set) { return span(text, set, 0); }

size_t mbstowcs(wchar_t *to, const char *from, size_t room) {
    size_t count = 0;
    for (; !to || count < room; count++) {
        if (!isascii(from[count]))
            return (size_t)-1;
        if (to)
            to[count] = (unsigned char)from[count];
        if (!from[count])
            break;
    }
    return count;
}

size_t wcstombs(char *to, const wchar_t *from, size_t room) {
    size_t count = 0;
    for (; !to || count < room; count++) {
        if (!isascii(from[count]))
            return (size_t)-1;
        if (to)
            to[count] = (char)from[count];
        if (!from[count])
            break;
    }
    return count;
}

int iswalnum(wint_t c) { return isalnum((int)c); }
int iswalpha(wint_t c) { return isalpha((int)c); }
int iswblank(wint_t c) { return isblank((int)c); }
int iswcntrl(wint_t c) { return iscntrl((int)c); }
int iswdigit(wint_t c) { return isdigit((int)c); }
int iswgraph(wint_t c) { return isgraph((int)c); }
int iswlower(wint_t c) { return islower((int)c); }
int iswprint(wint_t c) { return isprint((int)c); }
int iswpunct(wint_t c) { return ispunct((int)c); }
int iswspace(wint_t c) { return isspace((int)c); }
int iswupper(wint_t c) { return isupper((int)c); }
int iswxdigit(wint_t c) { return isxdigit((int)c); }
wint_t towlower(wint_t c) { return isascii((int)c) ? (wint_t)tolower((int)c) : c; }
wint_t towupper(wint_t c) { return isascii((int)c) ? (wint_t)toupper((int)c) : c; }
