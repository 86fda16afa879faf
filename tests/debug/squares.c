int total;
int square(int x) { return x * x; }

int sum(int a[], int n)
{
    int s = 0;
    for (int i = 0; i <= n; i++)
        s += square(a[i]);
    return s;
}

int main()
{
    int a[3] = {4, 5, 6};
    total = sum(a, 1);
    cout << "total " << total;
    total = sum(a, 3);
    return 0;
}
