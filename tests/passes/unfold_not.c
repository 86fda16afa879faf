// with: tidy
// Each level has a variable of its own in the frame.
void walk(int *outer, int n) {
    int own = *outer + 1;
    if (n)
        walk(&own, n - 1);
    *outer += own;
}
