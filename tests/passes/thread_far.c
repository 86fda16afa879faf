// with: tidy
// The second test of `a` is decided by the first, which is two branches back.
void f(int a, int b) {
    if (a > 5) {
        if (b > 0)
            cout << b;
    }
    if (a > 3)
        cout << a;
}
