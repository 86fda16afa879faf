// with: tidy rotate
// `ranges` is off here, so the repeated test of `n` that it would remove stays.
int a[100];
void f(int n) {
    for (int i = 0; i < n; i++)
        a[i] = i;
}
