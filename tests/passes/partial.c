// with: tidy rotate
// Each iteration loads what the one before has stored.
void f(int *a, int n) {
    for (int i = 1; i < n; i++)
        *(a + i) = *(a + i - 1) + i;
}
