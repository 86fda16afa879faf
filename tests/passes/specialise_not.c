// with: tidy
// The divisor changes at each level.
static int digits(int n, int base) {
    return n < base ? 1 : 1 + digits(n / base, base + 1);
}
int f(int n) {
    return digits(n, 2) + digits(n, 3);
}
