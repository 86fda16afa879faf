// with: tidy alias
// The first call sees 0.
static int size;
static int get(void) {
    return size;
}
int main(void) {
    int before = get();
    size = 8;
    return before + get();
}
