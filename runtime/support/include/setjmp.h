/* Jumps out of functions. */
#ifndef __HIRC_SETJMP_H
#define __HIRC_SETJMP_H

typedef struct __hirc_jump {
    struct __hirc_catcher *__catcher;
    int __site;
    double __landing[12];
} jmp_buf[1], sigjmp_buf[1];

/* The compiler fills in the last two arguments. */
int __hirc_setjmp(jmp_buf, struct __hirc_catcher *, int);
#ifdef __hirc__
#define setjmp(buffer) __hirc_setjmp(buffer, 0, 0)
#define _setjmp(buffer) setjmp(buffer)
#define sigsetjmp(buffer, keeps_mask) ((void)(keeps_mask), setjmp(buffer))
#else
/* Another compiler knows these names, and its assembly gets the routine that returns twice. */
int setjmp(jmp_buf), _setjmp(jmp_buf), sigsetjmp(sigjmp_buf, int);
#endif

_Noreturn void longjmp(jmp_buf, int), _longjmp(jmp_buf, int), siglongjmp(sigjmp_buf, int);

#endif
