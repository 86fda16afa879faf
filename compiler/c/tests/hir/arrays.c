// Simple C needs only standard HIR, and no negative constant.
const int SIZE = 8;
int lowest = -1, count = 2, table[SIZE];

int find(int a[], int n, int key) {
    for (int i = 0; i < n; i++)
        if (a[i] == key)
            return i;
    return -1;
}

void main() {
    int local[3] = { 0, 7 };
    cin >> table[count] >> local[2];
    local[0] += table[count] % 2;
    cout << find(table, SIZE, -5) << " " << find(local, 3, lowest) << endl;
}
