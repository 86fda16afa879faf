// with: simplify
int f(int x, int y) {
    int same = y;
    if (x)
        same = y;
    return same;
}
