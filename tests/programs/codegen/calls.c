// Values that cross rare and common calls, frames made on some paths only, sibling calls, and jump
// tables with no range test.
#include <stdio.h>
#include <stdlib.h>

static unsigned state = 1;

static int churn(int n) {
    state = state * 1103515245u + 12345u + n;
    return state >> 20;
}

static int (*volatile unknown)(int) = churn;

static void give_up(int code) {
    printf("gave up with %d\n", code);
    exit(0);
}

static int rare_calls(int a, int b, int c, int d, int e, int f, double x) {
    if (a % 7 == 0)
        b += unknown(c);
    c = c * a + d;
    if (b % 5 == 0)
        d ^= unknown(unknown(e) + f);
    if (c == 123456789)
        give_up(d);
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + (int)(x * 0.75);
}

static int first_of(const int *p) {
    return p[0] + unknown(p[1]);
}

static int some_paths(int n) {
    int pair[2] = {n, n + 1};
    const int *p = (const int *)&state;
    if (n & 1)
        p = pair;
    if (n & 2)
        unknown(n);
    return n & 4 && n & 1 ? first_of(p) : *p & 255;
}

static int is_odd(unsigned n, int seen);

static int is_even(unsigned n, int seen) {
    if (n % 9 == 4)
        seen += unknown(seen) & 3;
    return n == 0 ? seen : is_odd(n - 1, seen + 2);
}

static int is_odd(unsigned n, int seen) {
    return n == 0 ? -seen : n == 1 ? unknown(seen) : is_even(n - 1, seen ^ 1);
}

static int interpret(const unsigned char *code) {
    unsigned a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, i = 9, j = 10, k = 11;
    double x = 0.5;
    for (;;) {
        unsigned op = *code++;
        switch ((op & 15) - 3) {
        case 0: a += b * k; break;
        case 1: b ^= unknown(c) + j; break;
        case 2: c = d + e; x = x * 0.25 + 1.5; break;
        case 3: if (op & 16) d += unknown(a); e += op; break;
        case 4: f += g - h; x += unknown(f) * 0.001; break;
        case 6: g = churn(h) + i; h++; break;
        case 7: i ^= j; j += k; k += a; break;
        case 9: return (a ^ b ^ c ^ d ^ e ^ f ^ g ^ h ^ i ^ j ^ k) % 100000 + (int)x;
        default: k--;
        }
    }
}

int main(void) {
    int (*volatile indirect[])(int) = {some_paths};
    int (*volatile many)(int, int, int, int, int, int, double) = rare_calls;
    unsigned char code[200];
    for (int n = 0; n < 8; n++) {
        int one = many(7 * n + n % 3, 5 * n, n, 2, 3, n + 4, n * 1.5);
        int two = indirect[0](n);
        printf("%d %d %d\n", one, two, is_even(20 + n, n));
        for (int at = 0; at < 199; at++) {
            code[at] = churn(at);
            code[at] += (code[at] & 15) == 12;
        }
        code[199] = 12;
        printf("%d\n", interpret(code));
    }
    return many(1, 1, 123456787, 2, 0, 0, 0);
}
