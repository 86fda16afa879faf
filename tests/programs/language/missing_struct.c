struct Pair { int a, b; };

struct Pair make(int n) {
    if (n > 0)
        return (struct Pair){ n, n };
}

int main() {
    make(0);
    (void)make(0);
    cout << "ignored\n";
    return make(0).a;
}
