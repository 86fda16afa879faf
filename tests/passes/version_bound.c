// with: tidy rotate ranges --no-checks
// Unless n is INT_MAX, i stays positive and the loop can be counted.
int divisors(int n) {
    int count = 0;
    for (int i = 1; i <= n; i++)
        if (n % i == 0)
            count++;
    return count;
}
