// `&a[n]` on a parameter loads the array's length, which must then be in memory wherever the array is.
int global[4];

int *past(int a[], int n) {
    a[0] = n;
    return &a[n];
}

int main() {
    int local[3];
    cout << (int)(past(local, 3) != 0) + (int)(past(global, 4) != 0) << " " << local[0] << "\n";
}
