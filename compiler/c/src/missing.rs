//! What C programs reach for and hirc lacks, each with what to use instead.

use hirc_source::{Diagnostic, Span};

const COMPLEX: &str = "use `double complex`, `I`, `creal` and `cimag` of <complex.h>";
const NETWORK: &str = "a simulator has no network; use standard input and output, or files";
const THREADS: &str = "a simulator runs one thread; call the functions one after another";
const PROCESSES: &str = "a simulator runs one program; call a function instead";
const FOLDERS: &str = "a simulator can only open a file by its name; use `fopen`";
const TERMINAL: &str = "use `getchar` and `printf`, or <mars.h> for single keys and pixels";
const REST_OF_LINE: &str = "to drop the rest of a line, call `getchar` until it gives `'\\n'`";
const ALLOCA: &str = "use an array of variable length, or `malloc`";
const GRAPHICS: &str = "<mars.h> draws pixels and reads keys";
const WINDOWS: &str = "it is part of Windows; for `Sleep` use `sleep` or `usleep` of <unistd.h>";

/// Each row has names, of which one that ends in `/` is a folder, and the advice.
type Table = &'static [(&'static str, &'static str)];

const HEADERS: Table = &[
    ("tgmath.h", "use <math.h>"),
    (
        "fenv.h",
        "real numbers always round to the nearest; `isnan` and `isinf` find what went wrong",
    ),
    ("uchar.h", "use <wchar.h>, or keep UTF-8 text in `char`s"),
    ("threads.h pthread.h stdatomic.h semaphore.h omp.h sched.h mpi.h", THREADS),
    ("sys/socket.h sys/un.h sys/select.h poll.h netdb.h arpa/ net/ netinet/", NETWORK),
    ("winsock.h winsock2.h ws2tcpip.h", NETWORK),
    ("sys/wait.h wait.h sys/ipc.h sys/shm.h sys/msg.h sys/sem.h spawn.h process.h", PROCESSES),
    ("dirent.h sys/dir.h glob.h ftw.h dir.h direct.h io.h", FOLDERS),
    ("termios.h termio.h sys/ioctl.h curses.h ncurses.h readline/", TERMINAL),
    ("graphics.h GL/ SDL/ SDL2/ SDL.h raylib.h allegro.h allegro5/ X11/ gtk/", GRAPHICS),
    ("windows.h Windows.h WINDOWS.H winuser.h synchapi.h tchar.h mmsystem.h dos.h bios.h", WINDOWS),
    (
        "stdafx.h pch.h crtdbg.h",
        "it belongs to Visual Studio; include the standard headers instead",
    ),
    ("sys/mman.h alloc.h", "use `malloc` of <stdlib.h>"),
    ("sys/resource.h sys/times.h sys/timeb.h", "use `clock` or `time` of <time.h>"),
    ("regex.h fnmatch.h", "use `strstr`, `strspn` and their kin in <string.h>"),
    ("err.h error.h syslog.h", "use `fprintf(stderr, ...)` or `perror`, and `exit`"),
    ("stdio_ext.h", REST_OF_LINE),
    ("alloca.h", ALLOCA),
    ("getopt.h", "go through `argv` with `strcmp`"),
    ("immintrin.h x86intrin.h emmintrin.h xmmintrin.h intrin.h", "it is for x86; write plain C"),
    ("pwd.h grp.h dlfcn.h sys/ linux/", "a simulator has no operating system; keep to standard C"),
];

const FUNCTIONS: Table = &[
    ("fork vfork wait waitpid pipe popen pclose kill execl execlp execv execvp execve", PROCESSES),
    ("dup dup2 getpid getppid alarm pause", PROCESSES),
    ("sigaction sigemptyset sigaddset sigprocmask", "use `signal` of <signal.h>"),
    ("mkdir rmdir chdir getcwd opendir stat fstat chmod ftruncate mkstemp fdopen", FOLDERS),
    ("clrscr gotoxy textcolor textbackground cprintf kbhit _kbhit", TERMINAL),
    ("getche _getch _getche", "use `getchar`"),
    ("Sleep delay", "use `sleep` or `usleep` of <unistd.h>"),
    ("SetConsoleOutputCP SetConsoleCP", "leave it out: output is passed on byte for byte"),
    (
        "scanf_s fscanf_s sscanf_s printf_s fprintf_s fopen_s",
        "use the standard function, without `_s`",
    ),
    ("strcpy_s strcat_s strncpy_s sprintf_s", "use `snprintf`"),
    ("gets_s", "use `fgets`"),
    ("itoa _itoa ltoa ultoa gcvt ecvt fcvt", "use `sprintf`"),
    ("stricmp _stricmp strcmpi strnicmp strncmpi", "use `strcasecmp` or `strncasecmp`"),
    ("strrev _strrev", "exchange the characters in a loop"),
    ("strupr _strupr strlwr _strlwr", "call `toupper` or `tolower` in a loop"),
    ("randomize", "use `srand(time(NULL))`"),
    ("flushall _flushall fpurge __fpurge", REST_OF_LINE),
    ("alloca __builtin_alloca", ALLOCA),
    ("casin cacos catan casinh cacosh catanh cproj", "write it with `clog` and `csqrt`"),
    ("getopt", "go through `argv` with `strcmp`"),
    ("setenv putenv unsetenv", "a simulator has no environment; use a variable"),
];

const KEYWORDS: Table = &[
    ("_Atomic", "there is only one thread, so leave it out"),
    ("__int128 __int128_t __uint128_t", "the widest integer is `long long`"),
    ("__float128 _Float128 _Decimal32 _Decimal64 _Decimal128", "use `double`"),
    ("__auto_type", "write the type, or use `__typeof__`"),
    ("__label__", "give each label of a function a name of its own"),
];

fn advice(table: Table, name: &str) -> Option<&'static str> {
    let matches = |entry: &str| entry == name || entry.ends_with('/') && name.starts_with(entry);
    table.iter().find(|(names, _)| names.split(' ').any(matches)).map(|&(_, advice)| advice)
}

/// The refusal of a well-known header.
pub fn header(name: &str) -> Option<Diagnostic> {
    let advice = advice(HEADERS, name)?;
    Some(Diagnostic::error(format!("hirc does not support <{name}>")).help(advice))
}

/// The refusal of a well-known function.
pub fn function(name: &str, span: Span) -> Option<Diagnostic> {
    let advice = advice(FUNCTIONS, name)?;
    Some(Diagnostic::error(format!("hirc's library has no `{name}`")).at(span).help(advice))
}

/// The refusal of a keyword. Those not in the table are for complex numbers.
pub fn keyword(word: &str, span: Span) -> Diagnostic {
    let advice = advice(KEYWORDS, word).unwrap_or(COMPLEX);
    Diagnostic::error(format!("hirc does not support `{word}`")).at(span).help(advice)
}
