// with: tidy alias
static short size;
static int wrap(int i) {
    return i % size;
}
int main(void) {
    size = 8;
    return wrap(11);
}
