#include <stdio.h>

int main(void) {
    char grid[3][4] = { 0 };
    int rows = 3, columns = 4;
    printf("end %d\n", (int)(&grid[rows][0] - &grid[0][columns]) + columns);
    // It is inside `grid`, but outside the row.
    return grid[0][columns];
}
