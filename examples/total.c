// Press Run, and type a number when it asks.

#include <stdio.h>

int sum_to(int n)
{
    int sum = 0;
    for (int i = 1; i <= n; i++)
        sum += i;
    return sum;
}

int main(void)
{
    int n;
    printf("Add up the numbers from 1 to: ");
    scanf("%d", &n);
    printf("The sum is %d.\n", sum_to(n));
    return 0;
}
