// with: tidy
void count_down(int n) {
    if (n > 0) {
        count_down(n - 1);
        cout << n;
    }
}
