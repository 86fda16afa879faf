/* An array of any type is checked, and the address just past its end is legal. */
#include <stdio.h>

struct cell { short row, column; };

int main(void) {
    struct cell cells[3];
    printf("%d\n", (int)(&cells[3] - cells));
    for (volatile int i = 0; i < 10; i++) {
        cells[i].row = (short)i;
        printf("%d\n", cells[i].row);
    }
    return 0;
}
