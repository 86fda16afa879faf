/* Classes of wide characters. Only ASCII is in any. */
#ifndef __HIRC_WCTYPE_H
#define __HIRC_WCTYPE_H

#include <wchar.h>

int iswalnum(wint_t), iswalpha(wint_t), iswblank(wint_t), iswcntrl(wint_t), iswdigit(wint_t);
int iswgraph(wint_t), iswlower(wint_t), iswprint(wint_t), iswpunct(wint_t), iswspace(wint_t);
int iswupper(wint_t), iswxdigit(wint_t);
wint_t towlower(wint_t), towupper(wint_t);

#endif
