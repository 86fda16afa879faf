// with: tidy
int f(int *p, int x) {
    if (x > 0)
        *p = x;
    else
        *p = 7;
    return *p;
}
