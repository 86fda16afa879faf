// with: tidy rotate ranges
// The division may fail.
void checked(int n) {
    for (int i = -5; i < n; i++) {
        int unused = n / i;
    }
}

// Nobody knows whether this ends.
void collatz(int n) {
    while (n != 1)
        n = n % 2 == 0 ? n / 2 : 3 * n + 1;
}
