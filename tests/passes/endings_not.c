// with: tidy
int is_odd(int n);

// is_odd returns only because is_even may.
int is_even(int n) {
    return n == 0 ? 1 : is_odd(n - 1);
}

int is_odd(int n) {
    return !is_even(n);
}
