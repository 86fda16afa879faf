// with: simplify
// The check stays although the quotient goes.
int f(int a, int b) {
    return a / b * 0;
}
