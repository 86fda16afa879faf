// with: simplify dead-code
int f(int x, int y) {
    int same = y;
    while (x > 0) {
        x = x - same;
        same = y;
    }
    if (x) {
    }
    return same;
}
