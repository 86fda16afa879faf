/* Signals that a program sends to itself. As in glibc, a handler stays set. */
#include <errno.h>
#include <hirc/foreign.h>
#include <hirc/process.h>
#include <signal.h>

static sighandler_t handlers[NSIG];

sighandler_t signal(int number, sighandler_t handler) {
    if (number <= 0 || number >= NSIG || number == SIGKILL || number == SIGSTOP) {
        errno = EINVAL;
        return SIG_ERR;
    }
    sighandler_t before = handlers[number];
    handlers[number] = handler;
    __hirc_abort_handler = handlers[SIGABRT] == SIG_IGN ? SIG_DFL : handlers[SIGABRT];
    return before;
}

sighandler_t __sysv_signal(int number, sighandler_t handler) {
    return signal(number, handler);
}

static void act_by_default(int number) {
    switch (number) {
    case 0:
    case SIGCHLD:
    case SIGCONT: return;
    case SIGINT: __builtin_hirc_fail("SIGINT was raised, and has no handler");
    case SIGILL: __builtin_hirc_fail("SIGILL was raised, and has no handler");
    case SIGABRT: __builtin_hirc_fail("SIGABRT was raised, and has no handler");
    case SIGFPE: __builtin_hirc_fail("SIGFPE was raised, and has no handler");
    case SIGSEGV: __builtin_hirc_fail("SIGSEGV was raised, and has no handler");
    case SIGTERM: __builtin_hirc_fail("SIGTERM was raised, and has no handler");
    default: __builtin_hirc_fail("a signal was raised, and has no handler");
    }
}

int raise(int number) {
    if (number < 0 || number >= NSIG) {
        errno = EINVAL;
        return -1;
    }
    sighandler_t handler = handlers[number];
    if (handler == SIG_DFL)
        act_by_default(number);
    else if (handler != SIG_IGN)
        handler(number);
    return 0;
}
