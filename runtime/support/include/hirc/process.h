/* What must happen before the program ends. */
#ifndef __HIRC_INTERNAL_PROCESS_H
#define __HIRC_INTERNAL_PROCESS_H

#include <signal.h>

/* The function that `signal` has set for SIGABRT, if any. */
extern sighandler_t __hirc_abort_handler;

/* If a program uses atexit, the compiler calls this before each exit, and when main returns. */
void __hirc_run_exit_handlers(void);

/* The compiler calls this to make argc and argv, if main uses them. */
char **__hirc_command_line(int *count);

#endif
