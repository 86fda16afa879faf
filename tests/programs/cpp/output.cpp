// The flags and manipulators of output.
#include <iomanip>
#include <iostream>
using namespace std;

int main() {
    ios_base::sync_with_stdio(false);
    cin.tie(nullptr);
    cout << '[' << setw(5) << 42 << 42 << '|' << left << setw(5) << "ab" << '|' << setw(3) << 'c' << '|' << right
         << setfill('*') << setw(4) << -7 << '|' << internal << setw(5) << -7 << setw(2) << 12345 << ']' << endl;
    cout << setw(4) << endl << 1 << setfill(' ') << right << '\n';
    cout << hex << 255 << ' ' << -1 << ' ' << short(-1) << ' ' << showbase << uppercase << 255 << ' ' << 0 << ' '
         << internal << setw(6) << 255 << ' ' << oct << 8 << ' ' << setbase(10) << 8 << ' ' << -5000000000LL
         << noshowbase << nouppercase << ' ' << hex << -1LL << dec << ' ' << 4000000000u << right << endl;
    cout << showpos << 1 << ' ' << 0 << ' ' << 1u << ' ' << 1.5 << ' ' << true << noshowpos << ' ' << boolalpha << true
         << setw(6) << (1 > 2) << noboolalpha << ' ' << false << endl;

    double x = 1234.56789;
    cout << x << ' ' << setprecision(3) << x << ' ' << fixed << x << ' ' << 2.f << ' ' << scientific << x << ' '
         << uppercase << x << nouppercase << ' ' << defaultfloat << 0.5 << ' ' << showpoint << 2.0 << noshowpoint << ' '
         << setprecision(0) << x << ' ' << fixed << 2.5 << ' ' << hexfloat << 1.5 << endl;
    cout << fixed << setprecision(2) << setw(9) << -x << '|' << internal << setw(9) << -x << '|' << 1e130 << endl;

    ios::fmtflags saved = cout.flags();
    streamsize digits = cout.precision(4);
    cout.unsetf(ios::floatfield);
    cout.setf(ios::left, ios::adjustfield);
    cout.setf(std::ios_base::showpoint | ios::showpos);
    cout.width(9);
    char fill = cout.fill('.');
    cout << 2.5 << cout.width() << cout.precision() << digits << cout.fill() << int(fill) << endl;
    cout.flags(saved);
    cout << x << resetiosflags(ios::fixed) << ' ' << x << setiosflags(ios::scientific) << ' ' << x << ' ' << ios::fixed << flush;
    cout.put('a').put('b').write("cdef", 2).flush() << cout.good() << endl;

    ostream &out = x > 0 ? cout : cerr;
    ostream *pointer = &cout;
    x > 0 ? out << "yes" : out << "no";
    x < 0 ? cout << "yes" : cout << "no";
    pointer->width(3);
    *pointer << 1 << (void *)0 << endl;
    clog << setw(9);
    if (cout << 1)
        std::cout << std::setw(2) << 2 << std::endl;
}
