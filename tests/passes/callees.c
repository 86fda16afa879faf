// with: tidy
static int twice(int x) {
    return 2 * x;
}
static int (*action)(int);
static int apply(int x) {
    return action(x);
}
int main(void) {
    action = twice;
    return apply(4);
}
