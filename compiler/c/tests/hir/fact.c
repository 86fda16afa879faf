int fact(int n)
{
    if(n == 0)
        return 1;

    int f = fact(n - 1);

    return f * n;
}

void main()
{
    int n;

    cout << "Input n: ";
    cin >> n;
    cout << n << "! = " << fact(n);
}
