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
#define setjmp(buffer) __hirc_setjmp(buffer, 0, 0)
#define _setjmp(buffer) setjmp(buffer)
#define sigsetjmp(buffer, keeps_mask) ((void)(keeps_mask), setjmp(buffer))

_Noreturn void longjmp(jmp_buf, int), _longjmp(jmp_buf, int), siglongjmp(sigjmp_buf, int);

#endif
