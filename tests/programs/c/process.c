/* Locales, signals, and the functions that run at the end. */
#include <locale.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static volatile sig_atomic_t seen;
static jmp_buf rescue;
static int status = 3;

static void note(int number) { seen += number; }
static void escape(int number) { longjmp(rescue, number); }
static void late(void) { puts("late"); }
static void first(void) { puts("first"); }

static void second(void) {
    puts("second");
    status = 9;
    atexit(late);
}

int main(void) {
    printf("%s %s ", setlocale(LC_ALL, NULL), setlocale(LC_NUMERIC, "POSIX"));
    printf("%d %s\n", !setlocale(LC_ALL, "Turkish"), localeconv()->decimal_point);
    /* A shell starts a job in the background with this signal ignored. */
    signal(SIGINT, SIG_DFL);
    printf("%d ", signal(SIGINT, note) == SIG_DFL);
    raise(SIGINT);
    raise(SIGINT);
    printf("%d ", signal(SIGINT, SIG_IGN) == note);
    raise(SIGINT);
    printf("%d %d\n", seen, signal(SIGKILL, note) == SIG_ERR);
    signal(SIGABRT, escape);
    if (!setjmp(rescue))
        abort();
    atexit(first);
    atexit(second);
    exit(status);
}
