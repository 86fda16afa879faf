int main() {
    int n = 3;
    short square[n + 1][n];
    n = 100;
    square[3][2] = 5;
    cout << (int)sizeof square << " " << square[3][2] << endl;
    square[1][-1] = 0;
}
