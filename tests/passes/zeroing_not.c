// with: tidy alias --no-checks
// Element `n` is read, and never written.
int f(int n) {
    int squares[100];
    for (int i = 0; i < n; i++)
        squares[i] = i * i;
    return squares[n];
}
