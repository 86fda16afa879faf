/* What the compiler calls for `cin`, `cout`, and constant formats of printf and scanf. */
#ifndef __HIRC_HELPERS_H
#define __HIRC_HELPERS_H

/* `cout << value` */
void __hirc_put_unsigned(unsigned value);
void __hirc_put_llong(long long value);
void __hirc_put_ullong(unsigned long long value);
void __hirc_put_double(double value);
void __hirc_put_pointer(const void *value);

double _Complex __hirc_complex_divide(double _Complex dividend, double _Complex divisor);

/* One conversion of printf; each returns the number of bytes written. `spec` is the conversion's
   letter and the flags of <hirc/format.h>. A negative width pads on the right, and a negative
   precision is none. */
int __hirc_print_int(int value, int spec, int width, int precision);
int __hirc_print_llong(long long value, int spec, int width, int precision);
int __hirc_print_double(double value, int spec, int width, int precision);
int __hirc_print_string(const char *value, int spec, int width, int precision);

/* One directive of scanf; each returns 1 for a match, 0 for a mismatch and -1 at the end of the
   input. A width of 0 is none. */
int __hirc_scan_int(int *to);
int __hirc_scan_llong(long long *to);
int __hirc_scan_float(float *to);
int __hirc_scan_double(double *to);
int __hirc_scan_char(char *to);
int __hirc_scan_word(char *to, int width);
int __hirc_scan_literal(int expected);
void __hirc_scan_space(void);

/* Turns the failure of one of those into a run-time error. */
void __hirc_require_input(int status);

#endif
