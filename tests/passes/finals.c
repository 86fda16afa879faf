// with: tidy rotate ranges
int triangle(int n) {
    int s = 0;
    for (int i = 0; i < n; i++)
        s += i;
    return s;
}

// If n is INT_MAX this never ends, and so the loop stays for that case.
void wait(int n) {
    for (int i = 1; i <= n; i++) {
    }
}
