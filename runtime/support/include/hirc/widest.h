/* The widest integer that the program can print or read. */
#ifndef __HIRC_INTERNAL_WIDEST_H
#define __HIRC_INTERNAL_WIDEST_H

#ifdef __HIRC_NO_LONG_LONG
typedef unsigned widest;
#else
typedef unsigned long long widest;
#endif

#define WIDEST_MAX ((widest)-1)

/* The number of bytes that the length modifier of a conversion stands for: `hh` is 1 and `ll` is 8.
   `l` is LONG, since it turns scanf's float into a double. Moves the format past it. */
enum { LONG = 5 };
int __hirc_parse_length(const char **format);

/* Reads a width or a precision, or gives 0. Moves the format past it. */
int __hirc_parse_count(const char **format);

/* Stores an integer of such a length. */
void __hirc_store_integer(void *to, int length, widest value);

#endif
