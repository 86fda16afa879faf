// with: tidy
static int sum(int n, int modulus) {
    int total = 0;
    for (int i = 0; i < n; i++)
        total += i % modulus;
    return total;
}
int f(int n) {
    return sum(n, 3) + sum(n, n);
}
