// with: tidy
int f(int *a, int i) {
    return a[i - 1] + a[i + 1];
}
