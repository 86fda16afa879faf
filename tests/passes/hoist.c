// with: tidy rotate
// The second division's check stays below the output.
void f(int a, int b, int c, int n) {
    for (int i = 0; i < n; i++) {
        cout << a / b;
        cout << a / c;
    }
}
