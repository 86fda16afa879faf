// Simple C with an array: the primes up to a number, by the sieve of Eratosthenes.

int composite[1001];

void main()
{
    int limit;

    cout << "Primes up to (at most 1000): ";
    cin >> limit;
    for (int n = 2; n <= limit; n = n + 1) {
        if (!composite[n]) {
            cout << n << " ";
            for (int multiple = n * n; multiple <= limit; multiple = multiple + n)
                composite[multiple] = 1;
        }
    }
    cout << "\n";
}
