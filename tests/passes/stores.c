// with: tidy
void f(int *p, int x) {
    *p = x;
    *p = x + 1;
}
