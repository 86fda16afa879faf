// `cin` and `cout` with every type, and as a condition.
#include <iostream>
using namespace std;

int main() {
    int a, b, total = 0;
    char op, word[16];
    unsigned big;
    bool flag = true;
    cin >> a >> op >> b >> word >> big;
    cout << a << op << b << '=' << (op == '+' ? a + b : a - b) << endl;
    std::cout << word << ' ' << big << " " << flag << (a < b ? '<' : op) << (char)65 << 'a' + 1 << std::endl;
    while (cin >> a >> b)
        total += a * b;
    total > 0 ? cout << "total " : cout << "none ";
    cout << total << " " << -5000000000LL << "\n";
    if (!(cin >> a))
        cout << "end\n";
}
