// Initialisers, `auto`, enumerations, default members, and declarations inside statements.
#include <cmath>
#include <cstring>
#include <iostream>
#include <limits>
#include <string>
#include <vector>
using std::cout, std::endl;

extern "C" {
int in_c(int n) { return n + 1; }
}
using Count = unsigned long long;
using Row = int[3];
constexpr int SIZE = 3;
static_assert(SIZE == 3, "a constant");
[[nodiscard]] constexpr int square(int n) noexcept { return n * n; }

int trace(int n) { cout << '<' << n << '>'; return n; }
const double PI = std::acos(-1);
int first = trace(1), second(trace(first + 1));
struct Point { int x = 1, y{2}; };
const Point corners[] = {{trace(3)}, {5, second}, {}};
int *heap = new int[SIZE]{7};

struct Shape {
public:
    char name[8] = "none";
    Point points[2];
    Shape *next = nullptr;
    enum Kind { Open, Closed } kind = Closed;
    struct Inner { double weight = 0.5; } inner;
    unsigned flag : 3;
};
struct Empty {};
enum class Suit : char { Clubs = 'c', Hearts, Next = Hearts + 1 };
enum class Light { Red, Clubs };
enum Big { Top = 0xF0000000 };

int once(int n) {
    static const int kept = trace(n);
    static const int &bound = n + 1;
    return kept + bound;
}

int main() {
    cout << ' ' << PI << ' ' << second << corners[0].x << corners[0].y << corners[1].y << corners[2].x
         << heap[0] << heap[2] << endl;
    cout << once(4);
    cout << once(9) << endl;

    int a(5), b{6}, c{}, d = int(2.9), list[]{1, 2, 3};
    double e(a / 2), f(double(a) / 2), g = static_cast<double>(b) / 4;
    bool yes(true);
    std::size_t size = sizeof(Row) + sizeof(Empty);
    cout << a << b << c << d << list[2] << ' ' << e << ' ' << f << ' ' << g << ' ' << yes << size << char(a + 60)
         << (float(*list) / 2) << unsigned() << Count(1) << in_c(square(SIZE)) << endl;

    auto whole = a / 2;
    auto real = a / 2.0, other = real;
    const auto &view = a;
    auto &alias = a;
    auto *pointer = &b;
    auto text = "text";
    auto copy = corners[1];
    decltype(a) twin = 1;
    decltype(alias) again = b;
    alias++, again++, copy.x++, twin++;
    cout << whole << other << view << *pointer << text << copy.x << twin << sizeof(real) << endl;

    Shape shape, named = {"disc", {{9}}}, many[3];
    Shape::Inner inner;
    cout << shape.name << shape.points[1].y << (shape.kind == Shape::Closed) << named.name
         << named.points[0].x << named.points[0].y << named.points[1].x << many[2].inner.weight
         << inner.weight << !many[1].next << endl;
    Point p = {3, 4};
    p = {p.y, p.x};
    cout << p.x << p.y << Point{8}.y << Point().x << endl;

    Suit suit(Suit::Hearts);
    switch (suit) {
    case Suit::Clubs:
        int unused;
        [[fallthrough]];
    case Suit::Hearts:
        cout << char(suit) << char(Suit::Next) << sizeof suit << int(Light::Clubs) << (Big::Top > 0);
    default:;
    }
    if (int rest = a % 4) cout << rest; else cout << -rest;
    if (int low = 1; low > a) cout << "no"; else if (auto high = low + 1) cout << high;
    while (int left = --a) { if (left == 3) continue; cout << left; }
    switch (int n = b % 2) { case 1: cout << n; }
    if (not a and (b or c) and (b bitand 1) not_eq 0) cout << (compl a xor 1) << endl;

    int grid[2][3] = {{1, 2, 3}, {4, 5, 6}}, n = b - 3;
    for (auto &row : grid)
        for (int &cell : row)
            cell *= 2;
    for (const auto &row : grid)
        for (double cell : row) {
            if (cell == 4) continue;
            if (cell == 10) break;
            cout << cell / 4 << ' ';
        }
    for (char letter : "ab") cout << int(letter) << ' ';
    for (auto word : {"one", "three"}) cout << std::strlen(word);
    for (auto &&corner : corners) cout << corner.x;
    int varying[n] = {8, 9}, zeros[n][n] = {0};
    char line[n] = "ab";
    for (int value : varying) cout << value;
    cout << zeros[n - 1][n - 1] << line << std::size(grid) << endl;
    cout << std::numeric_limits<int>::max() << ' ' << std::numeric_limits<short>::min() << ' '
         << std::numeric_limits<Count>::max() << ' ' << std::numeric_limits<float>::epsilon() << ' '
         << std::numeric_limits<long long>::digits10 << ' ' << 1'000'000 << R"x( a\n")" )x" << endl;
    delete[] heap;
}
