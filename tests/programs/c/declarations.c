/* Scopes, linkage, typedefs, and the parts of C11 that hirc has. */
#include <stdio.h>

#define KIND(x) _Generic((x), int: "int", unsigned: "unsigned", char *: "text", default: "other")

typedef int number;
extern int shared;
int shared;
int shared = 3;
struct tag { int outer; };
struct message { int length; union { char letter; int code; }; char text[]; };

_Static_assert(sizeof(struct message) == 8, "a flexible member takes no room");
_Static_assert(_Alignof(long long) == 8, "as under o32");

static int (*rows(void))[2] {
    static int table[2][2] = {{1, 2}, {3, 4}};
    return table;
}

int main(void) {
    number shared = 5;
    {
        struct tag { char inner[3]; };
        int number = shared * 2;
        extern int shared;
        printf("%d %d %d\n", number, shared, (int)sizeof(struct tag));
    }
    const struct message message = {.code = 'A'};
    printf("%c %d %d\n", message.letter, (int)sizeof(struct tag), rows()[1][0]);
    printf("%s %s %s %s\n", KIND('a'), KIND(shared + 1U), KIND("s"), KIND((short)1));
    return 0;
}
