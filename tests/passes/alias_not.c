// with: tidy loads
// The address of `count` goes through a number into memory, and so reaches the store.
static int count;
static unsigned hidden;
void hide(void) {
    hidden = ~(unsigned)&count;
}
int f(void) {
    int *p = (int *)~hidden;
    count = 1;
    *p = 2;
    return count;
}
