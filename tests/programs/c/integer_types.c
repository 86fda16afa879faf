/* Sizes, promotions and conversions of the integer types. */
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

static signed char narrow(int value) {
    return (signed char)value;
}

static unsigned short halve(unsigned short value) {
    return value / 2;
}

int main(void) {
    printf("%d %d %d %d %d\n", (int)sizeof(short), (int)sizeof(long), (int)sizeof(long long),
           (int)sizeof(bool), (int)sizeof 'a');
    char c = 127;
    uint8_t byte = 250;
    short s = SHRT_MIN;
    c++, byte += 10, s--;
    printf("%d %d %d %d %d\n", c, byte, s, narrow(0x1280), halve((unsigned short)-2));

    volatile unsigned big = 0x80000001U;
    volatile int minus = -7;
    printf("%u %u %u %d\n", big / 3, big % 7, big >> 4, (int)big >> 4);
    printf("%d %d %d %d\n", minus / 2, minus % 4, (unsigned)minus > big, minus < (int)big);
    printf("%d %d %u\n", byte - 5 < 0, ~byte, minus / 2U);

    bool flag = big << 1;
    printf("%d", flag);
    flag = big << 31 << 1;
    printf(" %d", flag);
    flag -= 1;
    printf(" %d %d\n", flag, (bool)(minus & 256));
    printf("%d %d %d %u %d\n", '\n', '\xff', 017, 0xffffffff, INT_MAX + (minus + 8));
    return 0;
}
