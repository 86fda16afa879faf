// A loop whose branches, forward and back, span more instructions than SPIM's can.
#include <stdio.h>

#define STEP x ^= x << 3; x += y; y ^= x >> 5;
#define TEN(s) s s s s s s s s s s
#define TWO(s) s s

int table[4];

int main(void) {
    unsigned x, y = 1;
    int rounds;
    scanf("%u %d", &x, &rounds);
    for (int i = 0; i < rounds; i++) {
        table[i] = x;
        if (i != 1) {
            TWO(TEN(TEN(TEN(STEP))))
        }
    }
    printf("%u %u %d\n", x, y, table[2]);
    return 0;
}
