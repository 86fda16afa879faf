// with: tidy rotate
void f(int n, int loud) {
    for (int i = 0; i < n; i++)
        if (loud > 0)
            cout << i;
        else
            cout << 0;
}
