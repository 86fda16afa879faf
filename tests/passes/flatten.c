// with: tidy rotate
int f(int *a) {
    int s = 0;
    for (int i = 0; i < 3; i++)
        s += a[i];
    return s;
}
