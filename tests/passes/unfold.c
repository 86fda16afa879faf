// with: tidy
int paths(int n) {
    return n < 2 ? 1 : paths(n - 1) + paths(n - 2);
}
