/* Variable-length arrays. Those in the loop total more than SPIM's stack or heap. */
#include <stdio.h>

static int trace(int size, int matrix[size][size]) {
    int sum = 0;
    for (int i = 0; i < size; i++)
        sum += matrix[i][i];
    return sum;
}

int main(void) {
    volatile int given = 4;
    int size = given, matrix[size][size];
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            matrix[i][j] = 10 * i + j;
    int (*row)[size] = matrix + 1;
    size = 100;
    printf("%d %d %d %d\n", trace(4, matrix), (int)sizeof matrix, row[1][3], (int)(row - matrix));

    int sum = 0;
    for (int round = 1; round <= 150; round++) {
        char text[7000 + round];
        text[sizeof text - 1] = (char)(round % 7);
        sum += text[6999 + round];
    }
    printf("%d\n", sum);
    return 0;
}
