/* Floats that cannot be NaN need no test before `<`. Those that can become one still do. */
#include <stdio.h>

volatile int steps = 1100;

int main(void) {
    int count = 0;
    for (float x = 0; x <= 36.0f; x += 0.5f)
        count++;
    printf("%d\n", count);

    double big = 1;
    for (int i = 0; i < steps; i++)
        big *= 2;
    printf("%d %d %d\n", big > 1, big + 1 > 1, -big / 3 < 1);
    printf("%d %d %d\n", big * 0 < 1, big - big >= 0, 0 / (1 / big) <= 1);

    double drifts = 0;
    count = 0;
    for (int i = 0; i < 6; i++) {
        count += drifts < 100;
        drifts = i == steps - 1097 ? big / big : drifts + 1;
    }
    printf("%d\n", count);
    return 0;
}
