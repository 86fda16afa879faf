// An element that is passed by reference is checked as one that is read.
#include <iostream>
using namespace std;

void shift(int a[], int n) {
    for (int i = 0; i < n; i++)
        swap(a[i], a[i + 1]);
}

int main() {
    int a[3] = {1, 2, 3};
    shift(a, 2);
    cout << a[0] << a[1] << a[2] << endl;
    shift(a, 3);
}
