// Masks, extensions, compound conditions and signed division, on the values at which they go wrong.
#include <stdio.h>

unsigned sum;
short shorts[2];
unsigned char bytes[2];
int table[256];

void mix(unsigned n) { sum = sum * 33 + n; }

void narrow(int x, int y) {
    short s = x, t = 0;
    unsigned char c = y;
    unsigned short h = x;
    for (int i = 0; i < (y & 7); i++) {
        s += y;
        t ^= s >> 3;
        c = c * 3 + (s >> 9);
        h = h & 1 ? (unsigned short)((h ^ 0x4002) >> 1 | 0x8000) : h >> 1;
    }
    shorts[x & 1] = s + c;
    bytes[y & 1] = (signed char)x >> 2;
    mix(s + t + c + h);
    mix((unsigned short)shorts[0] + (signed char)bytes[1] + (shorts[1] >> 12 & 31));
    mix(table[x >> 8 & 255] + table[(unsigned)y >> 27 & 15] + (signed char)x * 4);
    mix(((x & 12) ^ (y & 12)) + ((x << 3) - (y << 3)) + (x * y + x * sum));
    mix((~x + 5) ^ ~(y + 3) ^ (x - (x + y)) ^ (7 - (y + 2)));
}

void halves(int x, int y) {
    int bit = x % 2;
    if (bit < 0) bit = -bit;
    mix(bit + x / 2 * 3 + x % 8 + x / 16 / 4 + y % 12 % 4 + (y % 16 & 7));
    mix(x / (1 << 30) + x % (1 << 30) + x * 4 / 4);
    if (x % 2 == 1) mix(1);
    if (x % 4 == 3) mix(2);
    if (y % 4 == -1) mix(3);
    mix((unsigned)x % (1u << (y & 31)) + (unsigned)x / (1u << (y & 31)));
}

void conditions(int x, int y) {
    if ((x >= '0') & (x <= '9')) mix(4);
    if (x < -128 || x > 127) mix(5);
    if (x >= 0 && x < 255) mix(6);
    if ((unsigned)x > 48u && x < 256) mix(7);
    if ((x == y) | (y < 0) | (x >> 20 & 1)) mix(8);
    if ((x > y) & (y != 0) & !(x >> 3 & 6)) mix(9);
    mix((x > -2 && x < 58) + 2 * (y <= -2147483647 || y >= 2147483647) + (x ? y < 0 : 0));
    long long a = (long long)x * y, b = (long long)y << 32 | (unsigned)x;
    if (a < b) mix(10);
    if ((unsigned long long)a >= (unsigned long long)b) mix(11);
    if (a == x || b < 0) mix(12);
    if (b > 57) mix(13);
    mix((a >> 32) + ((long long)x * 1000 >> 32) + ((long long)(x >> 3) * (short)y >> 32) + (a <= 0));
}

// A word from its bytes, at each alignment.
void words(const unsigned char *p, int size) {
    for (int i = 0; i + 4 <= size; i += 5)
        mix((p[i] | p[i + 1] << 8 | p[i + 2] << 16 | (unsigned)p[i + 3] << 24) + (7 - (p[i] & 5)));
}

int main(void) {
    int count, values[24];
    scanf("%d", &count);
    for (int i = 0; i < count; i++) scanf("%d", &values[i]);
    for (int i = 0; i < 256; i++) table[i] = i * i;
    words((unsigned char *)values, count * sizeof *values);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            narrow(values[i], values[j]);
            halves(values[i], values[j]);
            conditions(values[i], values[j]);
        }
        printf("%u\n", sum);
    }
    return 0;
}
