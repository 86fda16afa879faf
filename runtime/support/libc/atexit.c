/* Functions to call when the program ends. */
#include <hirc/process.h>
#include <stdlib.h>

/* C promises 32. */
enum { MOST_HANDLERS = 64 };

static void (*handlers[MOST_HANDLERS])(void);
static int count;

int atexit(void (*handler)(void)) {
    if (count == MOST_HANDLERS)
        return -1;
    handlers[count++] = handler;
    return 0;
}

/* A handler may add another, or call exit itself. */
void __hirc_run_exit_handlers(void) {
    while (count)
        handlers[--count]();
}
