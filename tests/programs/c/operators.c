/* Precedence, assignment operators, and what is not evaluated. */
#include <stdio.h>

static int calls;

static int note(int value) {
    calls = calls * 10 + value;
    return value;
}

int main(void) {
    int a = 29, b = -5, numbers[4] = {1, 2, 3, 4}, *next = numbers;
    printf("%d %d %d %d\n", a + b * 2 % 7, a >> 2 ^ b, (a & 12) | 1 << 6, !a - ~b);
    a += 3, a -= b, a *= 3, a /= 2, a %= 16, a <<= 3, a >>= 1, a |= 3, a &= 29, a ^= 6;
    printf("%d\n", a);

    *next++ += 10;
    ++*next;
    (*++next)--;
    numbers[note(3)] *= 2;
    printf("%d %d %d %d %d\n", numbers[0], numbers[1], numbers[2], numbers[3], calls);

    calls = 0;
    a = (note(1) && note(0) && note(2)) || note(3) || note(4);
    b = note(0) ? note(5) : (note(6), note(7));
    printf("%d %d %d %d\n", a, b, (int)sizeof note(8), calls);

    unsigned char small = 0;
    a = b = small = (unsigned char)(calls + 300);
    small <<= 1;
    small /= -1;
    printf("%d %d %d\n", a, b, small);
    return 0;
}
