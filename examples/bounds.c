// An off-by-one error. It is caught and named on every engine, unless --no-checks is given.

void main()
{
    int squares[5];

    for (int i = 0; i <= 5; i = i + 1) {
        squares[i] = i * i;
        cout << squares[i] << "\n";
    }
}
