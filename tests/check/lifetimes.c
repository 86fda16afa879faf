/* Uses of objects that are gone, and wrong ways to release them. The input chooses one. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static jmp_buf back;
static int *kept, total;

static char *greeting(void) {
    char text[] = "hello";
    char *start = text;
    return start;
}

static void leap(int seed) {
    kept = &seed;
    longjmp(back, 1);
}

static void count_down(int n) {
    int cells[2] = {n, n};
    total += *(cells + 1);
}

int main(void) {
    int choice, local = 0;
    scanf("%d", &choice);
    int *block = calloc(4, sizeof(int));
    switch (choice) {
    case 1:
        free(block);
        return block[1];
    case 2:
        free(block);
        for (int i = 0; i < 20000; i++)
            free(malloc(100)), count_down(i);
        *block = 1;
        break;
    case 3:
        kept = realloc(block, 20);
        return block[0];
    case 4: puts(greeting()); break;
    case 5:
        for (int i = 0; i < 3; i++) {
            int square = i * i;
            kept = &square;
            if (i == 1)
                break;
        }
        return *kept;
    case 6:
        if (!setjmp(back))
            leap(1);
        return *kept;
    case 7:
        free(block);
        free(block);
        break;
    case 8: free(block + 1); break;
    case 9: kept = &local, free(kept); break;
    case 10: kept = (int *)"text", free(kept); break;
    case 11:
        free(block);
        block = realloc(block, 8);
        break;
    case 12: free((void *)(size_t)choice); break;
    case 13:
        /* A pointer that is copied byte by byte is judged by where it points. */
        for (size_t i = 0; i < sizeof block; i++)
            ((char *)&kept)[i] = ((char *)&block)[i];
        free(block);
        return *kept;
    }
    return 0;
}
