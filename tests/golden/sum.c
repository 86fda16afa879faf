int sum(int values[], int count)
{
    int total = 0;
    for (int i = 0; i < count; i = i + 1)
        total = total + values[i];
    return total;
}

int main()
{
    int values[2];
    values[0] = 20;
    values[1] = 22;
    cout << sum(values, 2) << "\n";
    return 0;
}
