// with: tidy
static int larger(int a, int b) {
    return a > b ? a : b;
}
int f(int x) {
    return larger(x, 0) + 1;
}
