// with: simplify
// The check stays although the quotient goes.
int f(int a, int b) {
    int q = a / b;
    return q - q;
}
