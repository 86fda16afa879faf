/* Loops, jumps, and switches both dense and sparse. */
#include <stdio.h>

static const char *dense(int value) {
    switch (value) {
    case -1: return "m";
    case 0: case 1: return "bit";
    case 2: return "two";
    default: return "?";
    case 3: return "three";
    case 5: return "five";
    case 6: break;
    }
    return "six";
}

static int sparse(unsigned value) {
    int score = 0;
    switch (value) {
    case 1000000: score += 1; /* fall through */
    case 4000000000U: score += 10; break;
    case 'x': score = 100;
    }
    return score;
}

static int unrolled(int count) {
    int sum = 0, rounds = (count + 2) / 3;
    switch (count % 3) {
    case 0: do { sum += count--; /* fall through */
    case 2:      sum += count--; /* fall through */
    case 1:      sum += count--;
            } while (--rounds > 0);
    }
    return sum;
}

int main(void) {
    for (int i = -2; i < 8; i++)
        printf("%s ", dense(i));
    printf("\n%d %d %d %d\n", sparse(1000000), sparse(4000000000U), sparse('x'), sparse(7));
    printf("%d %d\n", unrolled(7), unrolled(9));

    int i = 0, j = 3;
    goto inside;
    for (;; i++) {
        for (j = 0; j < 5; j++) {
            if (j == i)
                continue;
        inside:
            if (i * j == 6)
                goto done;
            if (j > i + 2)
                break;
            putchar('a' + j);
        }
    }
done:
    printf(" %d %d\n", i, j);
    return 0;
}
