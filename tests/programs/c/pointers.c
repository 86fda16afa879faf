/* Pointer arithmetic, arrays of several ranks, and pointers to them. */
#include <stddef.h>
#include <stdio.h>

static short cube[2][3][4];

static void swap(int *a, int *b) {
    int saved = *a;
    *a = *b;
    *b = saved;
}

static int row_sum(short (*rows)[4], int row) {
    int sum = 0;
    for (const short *next = rows[row]; next != &rows[row][4]; next++)
        sum += *next;
    return sum;
}

int main(void) {
    int x = 1, y = 2, numbers[5] = {10, 20, 30, 40, 50}, *middle = numbers + 2, **handle = &middle;
    swap(&x, &y);
    swap(*handle, &numbers[4]);
    ptrdiff_t gap = numbers - middle;
    printf("%d %d %d %d %d %d\n", x, y, middle[-1], 2[middle], (int)gap, middle > numbers);

    for (int i = 0; i < 24; i++)
        cube[i / 12][i / 4 % 3][i % 4] = (short)(i * i - 100);
    printf("%d %d %d\n", row_sum(cube[1], 2), *(*(cube[0] + 1) + 3), (int)(&cube[1] - cube));
    printf("%d %d %d\n", (int)sizeof cube, (int)sizeof *cube, (int)sizeof(cube + 0));

    const char *words[] = {"alpha", "beta" "max"};
    char copy[] = "tab\t\101\x42";
    void *any = copy;
    ((char *)any)[0] -= 32;
    printf("%c %s %s %d\n", *++words[0], words[1] + 4, copy, (int)sizeof copy);

    unsigned word = 0x11223344;
    const unsigned char *bytes = (const unsigned char *)&word;
    printf("%x %x\n", bytes[0], bytes[3]);
    return 0;
}
