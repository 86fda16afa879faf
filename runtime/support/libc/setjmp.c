/* The library's half of setjmp and longjmp. compiler/c/src/lower/setjmp.rs explains the whole. */
#include <hirc/foreign.h>
#include <setjmp.h>

/* The site of a buffer that assembly has set, with asm/setjmp.s. Its landing is in the buffer. */
enum { IN_ASSEMBLY = -1 };

/* A function that calls setjmp has one of these in its frame. */
struct __hirc_catcher {
    double landing[12];
    /* What setjmp is about to give, or 0 if no jump is under way; and which setjmp. */
    int value, site;
    /* Its own address, until the function returns. */
    struct __hirc_catcher *volatile self;
};

int __hirc_setjmp(jmp_buf buffer, struct __hirc_catcher *catcher, int site) {
    buffer->__catcher = catcher->self = catcher;
    buffer->__site = site;
    return 0;
}

void longjmp(jmp_buf buffer, int value) {
    value += !value;
    if (buffer->__site == IN_ASSEMBLY)
        __builtin_hirc_unwind(buffer->__landing, value);
    struct __hirc_catcher *catcher = buffer->__catcher;
    if (!catcher)
        __builtin_hirc_fail("longjmp to a jmp_buf that setjmp has not set");
    if (catcher->self != catcher)
        __builtin_hirc_fail("longjmp to a function that has returned");
    catcher->value = value;
    catcher->site = buffer->__site;
    __builtin_hirc_unwind(catcher->landing, value);
}

void _longjmp(jmp_buf buffer, int value) {
    longjmp(buffer, value);
}

void siglongjmp(sigjmp_buf buffer, int value) {
    longjmp(buffer, value);
}

void __longjmp_chk(jmp_buf buffer, int value) {
    longjmp(buffer, value);
}
