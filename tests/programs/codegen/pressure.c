// More live values than registers, rotated round a loop with calls on some of its paths.
#include <stdio.h>

unsigned calls;

unsigned noisy(unsigned x, int depth) {
    calls++;
    return depth ? noisy(x * 7, depth - 1) - noisy(x, 0) : x ^ calls;
}

int main(void) {
    unsigned seed;
    scanf("%u", &seed);
    unsigned v0 = seed * 3; unsigned v1 = seed * 5; unsigned v2 = seed * 7;
    unsigned v3 = seed * 9; unsigned v4 = seed * 11; unsigned v5 = seed * 13;
    unsigned v6 = seed * 15; unsigned v7 = seed * 17; unsigned v8 = seed * 19;
    unsigned v9 = seed * 21; unsigned v10 = seed * 23; unsigned v11 = seed * 25;
    unsigned v12 = seed * 27; unsigned v13 = seed * 29; unsigned v14 = seed * 31;
    unsigned v15 = seed * 33; unsigned v16 = seed * 35; unsigned v17 = seed * 37;
    unsigned v18 = seed * 39; unsigned v19 = seed * 41; unsigned v20 = seed * 43;
    unsigned v21 = seed * 45; unsigned v22 = seed * 47; unsigned v23 = seed * 49;
    unsigned v24 = seed * 51; unsigned v25 = seed * 53; unsigned v26 = seed * 55;
    unsigned v27 = seed * 57; unsigned v28 = seed * 59; unsigned v29 = seed * 61;
    double d0 = seed + 0; double d1 = seed + 1; double d2 = seed + 2;
    double d3 = seed + 3; double d4 = seed + 4; double d5 = seed + 5;
    double d6 = seed + 6; double d7 = seed + 7; double d8 = seed + 8;
    double d9 = seed + 9; double d10 = seed + 10; double d11 = seed + 11;
    double d12 = seed + 12; double d13 = seed + 13; double d14 = seed + 14;
    double d15 = seed + 15; double d16 = seed + 16; double d17 = seed + 17;
    for (int i = 0; i < 40; i++) {
        unsigned first = v0;
        double half = d0 / 2;
        v0 = v1 + v3; v1 = v2; v2 = v3; v3 = v4 + v24; v4 = v5;
        v5 = v6; v6 = v7 + v15; v7 = v8; v8 = v9; v9 = v10 + v6;
        v10 = v11; v11 = v12; v12 = v13 + v27; v13 = v14; v14 = v15;
        v15 = v16 + v18; v16 = v17; v17 = v18; v18 = v19 + v9; v19 = v20;
        v20 = v21; v21 = v22 + v0; v22 = v23; v23 = v24; v24 = v25 + v21;
        v25 = v26; v26 = v27; v27 = v28 + v12; v28 = v29; d0 = d1;
        d1 = d2; d2 = d3; d3 = d4; d4 = d5; d5 = d6;
        d6 = d7; d7 = d8; d8 = d9; d9 = d10; d10 = d11;
        d11 = d12; d12 = d13; d13 = d14; d14 = d15; d15 = d16;
        d16 = d17;
        v29 = first % 5 == 0 ? noisy(first, 2) : first + i;
        d17 = half + (v3 & 15);
        for (int k = 0; k < (i & 3); k++)
            v7 += v11 >> k;
    }
    printf("%u %d\n",
           v0 ^ v1 ^ v2 ^ v3 ^ v4 ^ v5 ^ v6 ^ v7 ^ v8 ^ v9 ^ v10 ^ v11 ^ v12 ^ v13 ^ v14 ^ v15 ^
           v16 ^ v17 ^ v18 ^ v19 ^ v20 ^ v21 ^ v22 ^ v23 ^ v24 ^ v25 ^ v26 ^ v27 ^ v28 ^ v29,
           (int)(16 * (d0 + d1 + d2 + d3 + d4 + d5 + d6 + d7 + d8 + d9 + d10 + d11 + d12 + d13 +
           d14 + d15 + d16 + d17)));
    return 0;
}
