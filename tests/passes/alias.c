// with: tidy loads
// The store cannot reach `count`, whose address is never taken.
static int count;
int f(int *p) {
    count++;
    *p = 0;
    return count;
}
