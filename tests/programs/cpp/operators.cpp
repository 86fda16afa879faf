// Operators that a program defines for its structures and enumerations.
#include <algorithm>
#include <iomanip>
#include <iostream>
using namespace std;

struct Money { int cents; };
enum Day { Monday, Tuesday, Sunday };

Money operator+(Money a, const Money &b) { return {a.cents + b.cents}; }
Money operator-(Money a) { return {-a.cents}; }
Money operator-(Money a, Money b) { return a + -b; }
Money operator*(Money a, int n) { return {a.cents * n}; }
Money operator*(double n, Money a) { return {int(n * a.cents)}; }
Money &operator+=(Money &a, Money b) { return a = a + b; }
bool operator<(Money a, Money b) { return a.cents < b.cents; }
bool operator==(Money a, Money b) { return a.cents == b.cents; }
bool operator!(Money a) { return a.cents == 0; }
Day &operator++(Day &day) { return day = Day((day + 1) % 3); }
Day operator++(Day &day, int) { Day old = day; ++day; return old; }

ostream &operator<<(ostream &out, const Money &m) {
    return out << m.cents / 100 << '.' << setfill('0') << setw(2) << m.cents % 100 << setfill(' ');
}
std::ostream &operator<<(std::ostream &out, Day day) {
    out << "MTS"[day];
    return out;
}
istream &operator>>(istream &in, Money &m) {
    int whole;
    char point;
    if (in >> whole >> point >> m.cents)
        m.cents += 100 * whole;
    return in;
}
void report(Money m, ostream &out = cout) { out << '[' << m << ']' << endl; }

int main() {
    Money all[8], total{};
    int n = 0;
    while (cin >> all[n])
        total += all[n++];
    sort(all, all + n);
    for (int i = 0; i < n; i++)
        cout << all[i] << ' ';
    (total += all[0]) += all[0] * 2;
    cout << total << ' ' << 0.5 * (total - all[1]) << ' ' << max(all[0], all[1]) << ' ' << !total
         << (total == total) << count(all, all + n, Money{5}) << (n + 1 == 4) << (1 << n) << endl;
    Day day = Monday;
    cout << day++;
    cout << day;
    cout << ++day;
    cout << ++day << Tuesday + 1 << endl;
    report(total);
}
