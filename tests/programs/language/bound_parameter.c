int small[] = { 1, 2, 3 };

int get(int a[], int i) { return a[i]; }
int relay(int *a, int i) { return get(a, i); }

int main() {
    int large[9] = { [3] = 3 };
    cout << relay(large, 3) << endl;
    cout << relay(small, 3) << endl;
}
