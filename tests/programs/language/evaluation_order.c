// Where C fixes the order of evaluation, a global that a call changes must be read at the right time.
#include <stdio.h>

int g, cells[4];

int bump(void) { return ++g; }
int set(int value) { g = value; return 0; }
int refill(void) { cells[1] = 20; return 1; }
int noisy(int value) { printf("[%d]", value); return value; }

int main(void) {
    g = 1;
    g += bump();
    printf("%d\n", g);
    printf("%d\n", (g = 5) + set(9));
    cells[1] = 10;
    cells[1] += refill();
    printf("%d\n", cells[1]);

    // Nothing of the format is printed until every argument has been evaluated.
    printf("value: %d\n", noisy(7));
    printf("%d\n", ({ int a = 1; a; }) + ({ int a = 2; a++; a; }));

    int i = 0, j = 0;
    cells[i++] += 3;
    cells[++i]--;
    j = i++ ? i : -i;
    printf("%d %d %d %d\n", cells[0], cells[2], i, j);
    j = j > 0 ? j - 1 : j + 1;
    j = !j || j;
    i = noisy(0) ?: noisy(4) ?: noisy(5);
    printf(" %d %d\n", i, j);
    0 && noisy(1);
    1 || noisy(2);
    i ? (void)noisy(3) : (void)noisy(6);
    putchar('\n');
}
