// with: tidy
static int scale(int x, int factor, int unused) {
    return x * factor;
}
int f(int a, int b) {
    return scale(a, 4, b) + scale(b, 4, a);
}
