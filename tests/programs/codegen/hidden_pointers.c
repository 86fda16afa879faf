// Addresses in which the object that is easiest to see is not the one that is touched.
#include <stdint.h>
#include <stdio.h>

char line[25], table[16];
char *volatile place = table + 3;
int cells[4];

// The store is to `to`, though its address names a part of the frame.
void spread(char *to, int count) {
    char ruler[16];
    for (char *mark = ruler; count--; mark++, to += 3)
        to[ruler + 8 - mark] = 'x';
}

void soil(void) {
    volatile char junk[400];
    for (int i = 0; i < 400; i++)
        junk[i] = 7;
}

// The load is from `seen`, though its address names `table` first.
int look(void) {
    char *end = table + 10;
    int distance = end - place;
    char seen[200] = {0};
    seen[place - table] = 1;
    return seen[distance];
}

// The pointer is the operand that is scaled.
int unpack(void) {
    volatile uintptr_t in_words = (uintptr_t)cells >> 2;
    int index = place - table - 2;
    cells[0] = 0;
    ((char *)(in_words << 2))[index] = 1;
    return cells[0];
}

// The same, with the pointer second.
int unpack_second(void) {
    volatile uintptr_t in_words = (uintptr_t)cells >> 2;
    cells[1] = 0;
    *(char *)(place - table + 1 + (in_words << 2)) = 2;
    return cells[1];
}

void (*volatile call_spread)(char *, int) = spread;
void (*volatile call_soil)(void) = soil;
int (*volatile call_look)(void) = look;

int main(void) {
    call_spread(line, 5);
    for (int i = 0; i < 24; i++)
        putchar(line[i] ? line[i] : '.');
    call_soil();
    int found = call_look();
    printf("\n%d %d\n", found, unpack());
    printf("%d\n", unpack_second());
}
