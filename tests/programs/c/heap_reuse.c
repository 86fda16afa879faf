/* Three megabytes pass through SPIM's heap of under one, so freed blocks must merge and be reused. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int sum = 0, misaligned = 0;
    for (int round = 1; round <= 14; round++) {
        char *blocks[8];
        int size = round * 4000 + 3;
        for (int i = 0; i < 8; i++) {
            blocks[i] = malloc(size);
            blocks[i][0] = blocks[i][size - 1] = (char)i;
            misaligned += (uintptr_t)blocks[i] % 8 != 0;
        }
        for (int i = 0; i < 8; i++) {
            char *block = blocks[i * 3 % 8];
            sum += block[0] + block[size - 1];
            free(block);
        }
    }
    printf("%d %d\n", sum, misaligned);

    int *numbers = calloc(4, sizeof *numbers);
    for (int count = 4; count < 100; count++) {
        free(malloc(count));
        numbers = realloc(numbers, (count + 1) * sizeof *numbers);
        numbers[count] = numbers[count - 1] + numbers[count - 4] % 7 + 1;
    }
    printf("%d\n", numbers[99]);
    free(numbers);
    free(NULL);
    return 0;
}
