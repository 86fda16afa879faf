/* Classes of ASCII characters. */
#ifndef __HIRC_CTYPE_H
#define __HIRC_CTYPE_H

int isalnum(int), isalpha(int), isblank(int), iscntrl(int), isdigit(int), isgraph(int);
int islower(int), isprint(int), ispunct(int), isspace(int), isupper(int), isxdigit(int);
int isascii(int), tolower(int), toupper(int);

#endif
