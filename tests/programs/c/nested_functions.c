/* GNU C's functions inside functions. */
#include <stdio.h>
#include <stdlib.h>

/* Each call has its own `n`, before and after an inner call has run. */
static int triangle(int n) {
    int rest(void) { return n ? triangle(n - 1) + n : 0; }
    int twice(int x) { return x + n; }
    if (n % 2)
        return twice(rest()) - n;
    return rest();
}

static void sort(int values[], int count, int direction) {
    int compare(const void *a, const void *b) { return direction * (*(int *)a - *(int *)b); }
    qsort(values, count, sizeof *values, compare);
}

int main(void) {
    const int size = 3;
    int total = 0, rows = 2, columns = 4, values[] = {2, 9, 4};
    struct { double x; } point = {1.5};
    int grid[rows][columns];
    static int calls;

    int factorial(int n) { return calls++, n ? n * factorial(n - 1) : 1; }
    void add(int total_so_far) {
        int copy[size];
        for (int i = 0; i < size; i++)
            total += copy[i] = values[i];
        total += total_so_far + (int)sizeof copy;
        point.x *= 2;
    }
    void fill(void) {
        for (int i = 0; i < rows; i++)
            for (int j = 0; j < columns; j++)
                grid[i][j] = factorial(i + j) + (int)sizeof grid[0];
        add(1);
    }

    fill();
    sort(values, size, -1);
    printf("%d %d %d %d\n", total, grid[1][3], calls, (int)point.x);
    printf("%d %d %d\n", values[0], values[2], triangle(6));
    return 0;
}
