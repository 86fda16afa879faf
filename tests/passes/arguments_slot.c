// with: tidy
static void count(int *total, int n) {
    ++*total;
    if (n)
        count(total, n - 1);
}
int main(void) {
    int total = 0;
    count(&total, 5);
    return total;
}
