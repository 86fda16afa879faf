// with: tidy rotate
// If n is INT_MAX the test never fails, so it cannot become `i != n + 1`.
void f(int i, int n) {
    for (; i <= n; i++)
        cout << i;
}
