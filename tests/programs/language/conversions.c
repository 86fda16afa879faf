// Every pair of arithmetic types converts the same at run time as in a constant expression.
#include <stdio.h>

#define TYPES(F, from, value) \
    F(_Bool, from, value) F(signed char, from, value) F(unsigned char, from, value) \
    F(short, from, value) F(unsigned short, from, value) F(int, from, value) \
    F(unsigned, from, value) F(long long, from, value) F(unsigned long long, from, value)

unsigned long long hash;
int differences;

void note(long long folded, long long computed) {
    hash = hash * 1000003 + computed;
    differences += folded != computed;
}

#define CONVERT(to, from, value) note((to)(from)(value), (to)source);
#define FROM(from, value) { volatile from source = (from)(value); TYPES(CONVERT, from, value) }

int main(void) {
    FROM(_Bool, 256)
    FROM(signed char, -128)
    FROM(unsigned char, 200)
    FROM(short, -32768)
    FROM(unsigned short, 0xFF80)
    FROM(int, -0x12348080)
    FROM(unsigned, 0x80008080)
    FROM(long long, 0x100000000)
    FROM(unsigned long long, 0xFFFFFFFF80008081)
    FROM(float, 100.75)
    FROM(double, 0.25)
    printf("%d %d %d\n", differences, (int)(hash >> 32), (int)hash);

    volatile unsigned big = 4000000000u;
    volatile unsigned long long huge = 0xFFFFFF7FFFFFFFFF;
    volatile double real = 3e9;
    printf("%d %d %d\n", (double)big == 4e9, (float)huge == (float)0xFFFFFF7FFFFFFFFF, (unsigned)real == 3000000000u);
    printf("%d %d %d %d\n", -1 < 1u, -1L < 1u, -1LL < 1u, (unsigned short)1 > -1);
    printf("%d %d %d\n", (int)sizeof 2147483648, (int)sizeof 0x80000000, 0x80000000 > 0);
    printf("%d %d %d\n", 0x1.8p1 == 3, 0x1p-1074 > 0, 0x1.000001000001p0f > 1);
    printf("%d %d %d\n", '\377', L'\377', (int)sizeof L"ab");

    unsigned char byte = 250;
    _Bool flag = 0;
    byte += 10;
    flag--;
    flag += 2;
    short half = 100;
    half *= 1.5;
    printf("%d %d %d %d\n", byte, flag, half, byte -= 5);
}
