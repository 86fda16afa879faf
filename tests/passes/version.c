// with: tidy rotate
int a[100];
void f(int n) {
    for (int i = 0; i < n; i++)
        a[i] = i;
}
