/* The program's end and its surroundings. A simulator has no environment and no shell. */
#include <hirc/process.h>
#include <stdlib.h>

sighandler_t __hirc_abort_handler;

void exit(int status) {
    __builtin_hirc_exit(status);
}

void _Exit(int status) {
    __builtin_hirc_exit(status);
}

void abort(void) {
#ifndef __HIRC_NO_SIGNAL
    if (__hirc_abort_handler)
        __hirc_abort_handler(SIGABRT);
#endif
    __builtin_hirc_fail("abort was called");
}

char *getenv(const char *name) {
    (void)name;
    return NULL;
}

int system(const char *command) {
    return command ? -1 : 0;
}
