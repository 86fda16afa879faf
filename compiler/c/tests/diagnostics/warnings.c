static int spare(void) { __attribute__((unused)) int meant; return 0; }

int sign(int n) {
    if (n > 0)
        return 1;
    if (n < 0)
        return -1;
}

main() {
    int sum, previous, unused, n = 3;
    double mean = 0;
    char word[8];
    for (int i = 0; i < n; i++) {
        if (i > 0)
            sum += previous;
        previous = i;
    }
    if (n = 2);
    if (0 < n < 5 || word == "yes")
        n == 4;
    scanf("%d %f", n, &mean);
    scanf("%f", &mean);
    printf("%lu\n", mean);
    printf("%d and %s\n", sum);
    printf("100%\n");
    return later(n);
}

int later(int n) { return sign(n); }
