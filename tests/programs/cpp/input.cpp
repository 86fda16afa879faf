// The state of `cin`, and its member functions.
#include <iomanip>
#include <iostream>
#include <limits>
using namespace std;

void state() {
    cout << " (" << cin.good() << cin.eof() << cin.fail() << cin.bad() << !cin << ")\n";
    cin.clear();
}

void next_line() {
    state();
    cin.ignore(numeric_limits<streamsize>::max(), '\n');
}

int main() {
    int a = 1, b = 2, c = 3;
    cin >> a >> b >> c;
    cout << a << ' ' << b << ' ' << c;
    next_line();
    short small;
    unsigned wrapped;
    long long wide;
    cin >> wrapped >> wide >> hex >> a >> dec >> small;
    cout << wrapped << ' ' << wide << ' ' << a << ' ' << small;
    next_line();
    cin >> a;
    cout << a;
    next_line();
    double x = 1, y = 1;
    float z;
    cin >> a >> x >> z >> y;
    cout << a << ' ' << x << ' ' << z << ' ' << y;
    next_line();
    bool p, q, r;
    cin >> p >> boolalpha >> q >> noboolalpha >> r;
    cout << p << q << r;
    next_line();

    char word[8], line[8], letter, space;
    cin >> setw(3) >> word >> letter >> noskipws >> space >> skipws >> ws;
    cin.getline(line, sizeof line);
    cout << word << letter << '[' << space << ']' << line << cin.gcount();
    state();
    cin.getline(line, 8);
    cout << line;
    next_line();
    cin.getline(line, 8).get(word, 8, ',').get(letter);
    cout << line << word << letter << char(cin.peek());
    a = cin.get();
    cin.unget();
    cin.putback('!').read(word, 2);
    cout << a << word << cin.gcount();
    cin.get(line, 8);
    cout << '[' << line << ']';
    state();
    cin.ignore();

    int sum = 0;
    while (cin >> a)
        sum += a;
    cout << sum << ' ' << a << ' ' << cin.rdstate() << cin.get();
    state();
    cin.getline(line, 8);
    cout << '[' << line << ']';
    state();
}
