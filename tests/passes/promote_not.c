// with: tidy rotate alias --no-checks
/* The caller may pass read-only memory with a limit that is never reached. */
int f(int *most, int limit, int n) {
    int sum = 0, i = 0;
    do {
        sum += *most;
        if (sum > limit)
            *most = i;
    } while (++i < n);
    return sum;
}
