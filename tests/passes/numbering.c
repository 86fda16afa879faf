// with:
int f(int a, int b) {
    return (a + b) * (b + a) + a / b + a % b;
}
