// with: tidy
// `p` may be null on the way that does not load it.
int f(int *p, int first, int second) {
    int total = 0;
    if (first)
        total = *p;
    if (second)
        total += *p;
    return total;
}
