// with: tidy
void f(int a, int b) {
    bool both = a > 0 && b > 0;
    if (both)
        cout << a;
}
