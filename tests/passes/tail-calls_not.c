// with: tidy
// With no way out, the stack must overflow.
int forever(int n) {
    return 1 + forever(n + 1);
}
