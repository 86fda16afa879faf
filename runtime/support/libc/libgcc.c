/* What assembly from GCC and Clang calls for operations that MIPS32 has no instruction for. */
#include <hirc/foreign.h>

long long __divdi3(long long a, long long b) { return a / b; }
long long __moddi3(long long a, long long b) { return a % b; }
unsigned long long __udivdi3(unsigned long long a, unsigned long long b) { return a / b; }
unsigned long long __umoddi3(unsigned long long a, unsigned long long b) { return a % b; }

unsigned long long __ashldi3(unsigned long long a, int count) { return a << count; }
long long __ashrdi3(long long a, int count) { return a >> count; }
unsigned long long __lshrdi3(unsigned long long a, int count) { return a >> count; }

double __floatdidf(long long a) { return (double)a; }
float __floatdisf(long long a) { return (float)a; }
double __floatundidf(unsigned long long a) { return (double)a; }
float __floatundisf(unsigned long long a) { return (float)a; }
long long __fixdfdi(double a) { return (long long)a; }
long long __fixsfdi(float a) { return (long long)a; }
unsigned long long __fixunsdfdi(double a) { return (unsigned long long)a; }
unsigned long long __fixunssfdi(float a) { return (unsigned long long)a; }

unsigned __bswapsi2(unsigned a) {
    return a << 24 | (a & 0xff00) << 8 | (a >> 8 & 0xff00) | a >> 24;
}

unsigned long long __bswapdi2(unsigned long long a) {
    return (unsigned long long)__bswapsi2((unsigned)a) << 32 | __bswapsi2((unsigned)(a >> 32));
}

int __popcountsi2(unsigned a) {
    int count = 0;
    for (; a; a &= a - 1)
        count++;
    return count;
}

int __popcountdi2(unsigned long long a) {
    return __popcountsi2((unsigned)a) + __popcountsi2((unsigned)(a >> 32));
}

int __clzdi2(unsigned long long a) {
    int count = 64;
    for (; a; a >>= 1)
        count--;
    return count;
}

int __ctzdi2(unsigned long long a) {
    return __popcountdi2(~a & (a - 1));
}
