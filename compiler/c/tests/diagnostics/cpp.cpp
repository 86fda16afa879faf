#include <iostream>
using namespace std;
struct Point { int x, y; int sum = x + y; };
struct Plain { int x; };
void twice(int &n);
void show(long), show(double);
void gap(int a = 1, int b);
int operator+(int a, int b);
int &lost() { int local = 1; return local; }
int main() {
    const int fixed = 1;
    double real = 2;
    int &unbound, &several[2];
    twice(3);
    twice(fixed);
    twice(real);
    show(1);
    show("text");
    auto nothing;
    max(1, real);
    Plain plain, *grid = new Plain[2][fixed + real];
    cout << plain;
    cout >> real;
    cout << real < 1 << endl;
    cin.getlne(0, 1);
    cin >> endl;
    for (auto each : grid) {}
    delete real;
    ostream copy = cout;
}
