// A float kept across a call is saved as a double, so the stack must be aligned even with no doubles.
float half(float x) { return x / 2; }

float sum(float x, int n) { return n ? x + sum(half(x), n - 1) * x : x; }

int main() {
    cout << (int)sum(8, 3) << "\n";
}
