// An `int a[]` parameter is checked only when every caller passes a whole array.
#include <stdio.h>
#include <string.h>

int primes[] = { 2, 3, 5, 7 }, zeros[3];
struct { int before, items[2]; } record = { 1, { 10, 20 } };

int sum(int a[], int n) { return n ? a[n - 1] + sum(a, n - 1) : 0; }
int previous(int a[]) { return a[-1]; }
int relay(int a[]) { return previous(a); }
int first(const int *a) { return a ? a[0] : -1; }
void swap(int *x, int *y) { int t = *x; *x = *y; *y = t; }
void reverse(int a[], int n) { for (int i = 0; i < n / 2; i++) swap(&a[i], &a[n - 1 - i]); }
void wipe(int a[], int n) { memset(a, 0, n * sizeof *a); a[0] = &a[n] - a; }
int *keep(int a[]) { return a; }

int skipped(int n) {
    switch (n) {
        int early[2];
    case 1:
        early[0] = 4, early[1] = 5;
        return sum(early, 2);
    }
    goto inside;
    {
        int late[2];
    inside:
        late[0] = late[1] = n;
        return sum(late, 2);
    }
}

int main(void) {
    int local[5] = { 1, 2, 3 }, n = 4;
    int sized[n];
    for (int i = 0; i < n; i++)
        sized[i] = i * i;
    printf("%d %d %d %d\n", sum(primes, 4), sum(zeros, 3), sum(local, 5), sum(sized, n));
    printf("%d %d\n", relay(primes + 2), relay(&local[1]));
    printf("%d %d %d\n", first(record.items), first(NULL), first((int[]){ 6, 7 }));
    reverse(local, 5);
    wipe(zeros, 3);
    keep(sized)[1] = 9;
    printf("%d %d %d\n", local[2] + local[4], zeros[0], sized[1]);
    printf("%d %d\n", skipped(1), skipped(7));
    for (int round = 0; round < 3; round++) {
        int fresh[4] = { round };
        fresh[1] += fresh[0] + 1;
        printf("%d ", sum(fresh, 4));
    }
    puts("");
}
