// What `cin` reads into is found even when the read fails.
#include <iostream>
using namespace std;

int main() {
    int numbers[8], others[8], count = 0, more = 0;
    while (cin >> numbers[count++] >> others[more++]) {}
    cout << count << ' ' << more << ' ' << numbers[1] << ' ' << others[1] << endl;
}
