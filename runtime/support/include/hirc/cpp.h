/* What the compiler calls for C++: `new`, `delete` and the streams. */
#ifndef __HIRC_INTERNAL_CPP_H
#define __HIRC_INTERNAL_CPP_H

/* Without `may_fail`, a request that cannot be met is a run-time error. */
void *__hirc_new(unsigned size), *__hirc_new_array(int count, unsigned size, int may_fail);
void __hirc_delete(void *object), __hirc_delete_array(void *array);
/* Copies `given` elements from `first`. The others are copies of `model`, or zeros without one. */
void *__hirc_fill(void *array, int count, unsigned size, const void *first, int given,
                  const void *model);

struct ios {
    int flags, width, precision, state;
    /* 1 or 2 for output. */
    int descriptor;
    /* For input, what `gcount` gives, and the byte that `unget` puts back. */
    int count, last;
    char fill;
};

/* Two types, so that overloading tells them apart. */
extern struct istream { struct ios ios; } __hirc_cin;
extern struct ostream { struct ios ios; } __hirc_cout, __hirc_cerr, __hirc_clog;

/* Member functions and manipulators. One that sets something gives its old value. */
_Bool __hirc_stream_works(struct ios *), __hirc_stream_good(struct ios *);
_Bool __hirc_stream_eof(struct ios *), __hirc_stream_fail(struct ios *);
_Bool __hirc_stream_bad(struct ios *);
int __hirc_stream_rdstate(struct ios *);
void __hirc_stream_setstate(struct ios *, int state), __hirc_stream_clear(struct ios *, int state);
int __hirc_stream_flags(struct ios *), __hirc_stream_setf(struct ios *, int flags, int mask);
int __hirc_stream_setiosflags(struct ios *, int), __hirc_stream_resetiosflags(struct ios *, int);
int __hirc_stream_width(struct ios *), __hirc_stream_setw(struct ios *, int);
int __hirc_stream_precision(struct ios *), __hirc_stream_setprecision(struct ios *, int);
char __hirc_stream_fill(struct ios *), __hirc_stream_setfill(struct ios *, char);
void __hirc_stream_setbase(struct ios *, int);

void __hirc_stream_put(struct ios *, char), __hirc_stream_write(struct ios *, const char *, int);
void __hirc_stream_flush(struct ios *);

int __hirc_stream_get(struct ios *), __hirc_stream_peek(struct ios *);
void __hirc_stream_get_char(struct ios *, char *);
void __hirc_stream_get_text(struct ios *, char *, int size, char end);
void __hirc_stream_getline(struct ios *, char *, int size, char end);
void __hirc_stream_ignore(struct ios *, int count, int end), __hirc_stream_ws(struct ios *);
void __hirc_stream_unget(struct ios *), __hirc_stream_putback(struct ios *, char);
void __hirc_stream_read(struct ios *, char *, int count);
int __hirc_stream_gcount(struct ios *), __hirc_stream_sync(struct ios *);

/* `stream << value` */
void __hirc_insert_text(struct ios *, const char *), __hirc_insert_char(struct ios *, char);
void __hirc_insert_bool(struct ios *, _Bool), __hirc_insert_short(struct ios *, short);
void __hirc_insert_int(struct ios *, int), __hirc_insert_unsigned(struct ios *, unsigned);
void __hirc_insert_llong(struct ios *, long long);
void __hirc_insert_ullong(struct ios *, unsigned long long);
void __hirc_insert_pointer(struct ios *, const void *), __hirc_insert_double(struct ios *, double);

/* `stream >> target`. Each tells whether it has stored, which it does for a bad number too. */
_Bool __hirc_extract_char(struct ios *, char *), __hirc_extract_bool(struct ios *, _Bool *);
_Bool __hirc_extract_short(struct ios *, short *);
_Bool __hirc_extract_ushort(struct ios *, unsigned short *);
_Bool __hirc_extract_int(struct ios *, int *), __hirc_extract_unsigned(struct ios *, unsigned *);
_Bool __hirc_extract_llong(struct ios *, long long *);
_Bool __hirc_extract_ullong(struct ios *, unsigned long long *);
_Bool __hirc_extract_float(struct ios *, float *), __hirc_extract_double(struct ios *, double *);
/* A size of 0 is not known. */
void __hirc_extract_word(struct ios *, char *, int size);

#endif
