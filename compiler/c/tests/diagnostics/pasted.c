int main() {
    int a = 3 – 1；
    cout << “hello, world” << ‘!’;
	cout << "half”;
    return a ≠ 2;
}
/* never closed
