/* A packed bit-field of a one-byte type may lie in two bytes. */
#include <stdio.h>

struct __attribute__((packed)) flags { unsigned low : 12; unsigned char y : 7; signed char z : 7; };
#pragma pack(1)
struct small { char a : 5, b : 5; unsigned char c : 8; };
#pragma pack(2)
struct __attribute__((packed)) both { int x : 3; char c; };

struct flags fixed = { 0x333, 0x44, -50 };

int main(void) {
    struct flags f = { 1, 0x7E, 33 };
    struct small s = { 1, -9, 200 };
    f.y++, f.z -= 70, s.b += 20, s.c ^= 0xFF;
    printf("%d %d %d\n", fixed.low, fixed.y, fixed.z);
    printf("%d %d %d\n", f.low, f.y, f.z);
    printf("%d %d %d %d\n", s.a, s.b, s.c, (int)sizeof s);
    printf("%d\n", (int)_Alignof(struct both));
    return 0;
}
