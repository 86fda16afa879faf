// with: tidy rotate alias
static int total;
void f(int *a, int n) {
    for (int i = 0; i < n; i++)
        total += a[i];
}
