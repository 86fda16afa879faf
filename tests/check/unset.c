/* Values that are used before they are set. The input chooses one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct point {
    int x, y;
    unsigned seen : 1, kept : 1;
};

static int twice(int n) {
    return 2 * n;
}

int main(void) {
    int choice, sum, marks[4], copy, *pointer;
    double mean;
    long long big;
    char letters[8];
    struct point points[2], other;
    scanf("%d", &choice);
    int *block = malloc(3 * sizeof(int));
    marks[0] = points[1].x = block[0] = letters[0] = 'a';
    points[1].seen = 1;
    if (choice > 100)
        sum = 0;
    switch (choice) {
    case 1: sum += choice, printf("%d\n", sum); break;
    case 2: return marks[choice] > 0;
    case 3: copy = sum, twice(copy); break;
    case 4: printf("%.1f\n", mean); break;
    case 5: return big > 0;
    case 6: puts(letters); break;
    case 7: return points[1].y + 1;
    case 8: other = points[1]; return other.seen && other.kept;
    case 9: printf("%d\n", block[2]); break;
    case 10: block = realloc(block, 400); return block[0] - 'a' + block[50];
    case 11: *pointer = 1; break;
    case 12: scanf("%d", &copy); return copy;
    case 13:
        for (int i = 0; i < 2; i++) {
            int previous;
            if (i == 1)
                printf("%d\n", previous);
            previous = i;
        }
        break;
    case 14:;
        int skipped = 1;
    case 15: return skipped - 1 ? 0 : 1;
    }
    return 0;
}
