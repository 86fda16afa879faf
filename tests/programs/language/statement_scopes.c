/* A selection or a loop is a block, and so is its body, with or without braces. */
#include <stdio.h>

enum { N = 1 };
struct s { char bytes[1]; };
typedef int T;

#define SHOW printf("%d %d\n", N, (int)sizeof(struct s))
#define DECLARE(n) (sizeof(enum { N = n }) + sizeof(struct s { char bytes[n]; }))

int main(void) {
    if (DECLARE(2)) SHOW;
    SHOW;
    if (!DECLARE(3)) {} else SHOW;
    if (!N) DECLARE(4); else SHOW;
    if (DECLARE(5)) DECLARE(6), SHOW;
    switch (DECLARE(7)) default: SHOW;
    switch (0) default: DECLARE(8);
    SHOW;
    int once = 1;
    while (DECLARE(9) && once--) SHOW;
    while (!N) DECLARE(10);
    SHOW;
    do SHOW; while (!DECLARE(11));
    do DECLARE(12); while (SHOW, 0);
    for (once = 1; once--; SHOW) DECLARE(13);
    for (once = 1; DECLARE(14) && once--;) DECLARE(15), SHOW;
    SHOW;

    if (sizeof(enum { T = 3 })) printf("%d\n", T * 2);
    while (!sizeof(enum { T })) {}
    do sizeof(enum { T }); while ((T)0);
    switch (sizeof(enum { T })) {}
    T * p = &once;
    printf("%d\n", *p);
    return 0;
}
