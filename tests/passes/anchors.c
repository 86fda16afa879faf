// with: tidy addresses --no-checks
int a[100], b[100];
int main() {
    int i;
    cin >> i;
    return a[i] + b[i];
}
