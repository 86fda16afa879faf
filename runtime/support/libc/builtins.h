/* What the library asks of the compiler. hirc needs no declarations; linters read these. */

/* Standard output, and the input that `cin` takes from too. */
void __builtin_hirc_putchar(int byte);
void __builtin_hirc_putstr(const char *text);
int __builtin_hirc_getchar(void);
void __builtin_hirc_ungetchar(int byte);

/* Mode 0 reads, 1 writes afresh and 2 appends. A failure is negative. */
int __builtin_hirc_open(const char *path, int mode);
int __builtin_hirc_read(int descriptor, void *to, unsigned length);
/* Gives `length`, or less if it failed. Writing nothing empties any buffer of the target's. */
int __builtin_hirc_write(int descriptor, const void *from, unsigned length);
void __builtin_hirc_close(int descriptor);

/* Fresh memory, aligned to 8. It does not always follow the last. */
void *__builtin_hirc_sbrk(unsigned size);

/* Since 1970; of the milliseconds, the low 31 bits. All three give -1 where there is no clock. */
int __builtin_hirc_seconds(void);
int __builtin_hirc_milliseconds(void);
int __builtin_hirc_sleep(int milliseconds);

/* -1 if no key has been pressed, and -2 if there is no memory-mapped keyboard. */
int __builtin_hirc_key(void);
void __builtin_hirc_note(int pitch, int milliseconds, int instrument, int volume);

/* A word of the command line, counted from 1, or a null pointer. */
char *__builtin_hirc_argument(int number);

/* Makes the call that is noted in `landing` return. */
_Noreturn void __builtin_hirc_unwind(const void *landing, int value);

_Noreturn void __builtin_hirc_exit(int status);
/* A run-time error. The message must be a string literal. */
_Noreturn void __builtin_hirc_fail(const char *message);
