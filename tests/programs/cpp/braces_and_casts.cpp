// Empty braces beside default members, copies in braces, and overloads that a cast or an enumeration chooses.
#include <iostream>
using namespace std;

struct Point { int x = 1, y = 2; };
struct Shape { Point corner = {3, 4}; int sides = 5; int marks[2] = {6, 7}; };
struct Holder { Shape shape; };

ostream &operator<<(ostream &out, const Shape &s) {
    return out << s.corner.x << s.corner.y << s.sides << s.marks[0] << s.marks[1] << ' ';
}

Shape global = {{}, {}, {}}, copied = Shape{{{}}, {}};

Point same(Point point) { return {point}; }

int add(int a, int b) { return a + b; }
double add(double a, double b) { return a + b + 0.5; }

enum Letter : char { A = 'a' };
enum Small : short { ONE = 1 };
enum Plain { TWO = 2 };
const char *kind(char) { return "char "; }
const char *kind(int) { return "int "; }

int main() {
    Shape untouched{}, first{{}}, all = {{}, {}, {}}, some = {{9}, 0, {8}}, value = Shape{{}, {}};
    Shape pair[2] = {{}, {{{}, {}}}};
    Holder holder{};
    cout << untouched << first << all << some << value << pair[0] << pair[1] << holder.shape << endl;
    cout << global << copied << endl;

    Point point{8, 0}, copy{point}, *made = new Point{point};
    Shape whole{all}, from_member{point};
    cout << copy.x << copy.y << made->y << same(point).x << ' ' << whole << from_member << endl;
    delete made;

    cout << static_cast<double (*)(double, double)>(add)(2, 2) << ' ';
    cout << ((int (*)(int, int))add)(2, 2) << ' ' << ((double (*)(double, double))&add)(1, 1) << endl;
    cout << kind(A) << kind(ONE) << kind(TWO) << endl;
}
