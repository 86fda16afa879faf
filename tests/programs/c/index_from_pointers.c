/* An index that is the distance between two pointers into another array. */
#include <stdio.h>

char text[16], one[16], two[16];

int put(char *out, char *at, int n) {
    int sum = 0;
    for (int i = 0; i < n; i++) {
        one[3] = 1;
        out[text + 10 - at] = 7;
        sum += one[3];
        at--;
    }
    return sum;
}

int main(void) {
    int n;
    if (scanf("%d", &n) != 1) return 1;
    printf("%d\n", put(one, text + n, n));
    printf("%d\n", put(two, text + n + 1, n));
    return 0;
}
