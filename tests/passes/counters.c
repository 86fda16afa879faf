// with: tidy rotate
void shift(int *a, int n) {
    for (int j = 0; j + 1 < n; j++)
        a[j] = 0;
}

void signs(int *a, int n) {
    int k = 0;
    while (k < n) {
        if (a[k] < 0)
            a[k++] = -1;
        else
            a[k++] = 1;
    }
}
