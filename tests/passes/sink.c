// with: tidy
void f(int a, int b) {
    int product = a * b;
    if (a > 0)
        cout << product;
}
