/* What assembly from GCC and Clang calls for operations that MIPS32 has no instruction for. */
#include <hirc/extras.h>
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

unsigned __bswapsi2(unsigned a) { return __hirc_bits_bswap32(a); }
unsigned long long __bswapdi2(unsigned long long a) { return __hirc_bits_bswap64(a); }
int __popcountsi2(unsigned a) { return __hirc_bits_popcount(a); }
int __popcountdi2(unsigned long long a) { return __hirc_bits_popcountll(a); }
int __clzdi2(unsigned long long a) { return __hirc_bits_clzll(a); }
int __ctzdi2(unsigned long long a) { return __hirc_bits_ctzll(a); }
