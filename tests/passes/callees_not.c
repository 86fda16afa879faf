// with: tidy
// Another file may set the pointer.
static int twice(int x) {
    return 2 * x;
}
int (*action)(int) = twice;
int apply(int x) {
    return action(x);
}
