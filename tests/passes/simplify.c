// with: dead-code
int f(int x) {
    int six = 6, copy = x;
    if (six * 7 > 50)
        return 0;
    return ((copy + 1) + 2) * 8 / 1;
}
