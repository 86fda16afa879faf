// with: tidy rotate
// The loop changes what it tests.
void f(int n, int loud) {
    for (int i = 0; i < n; i++)
        if (loud > 0)
            cin >> loud;
}
