int greet(int n) { cout << "hello\n"; }
char start(int n) { return n ? greet(n) : 1; }
int (*pointer)(int) = greet;
int outer(int n) { return n > 1 ? pointer(n) : start(n); }

int main() {
    outer(2);
    cout << outer(0) << endl;
    cout << outer(1) << endl;
}
