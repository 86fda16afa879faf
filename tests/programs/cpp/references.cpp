// References as parameters, variables, results and members, and the operators that give objects.
#include <iostream>
using namespace std;

struct Point { int x, y; };
struct Alias { int &target; const Point &corner; };
struct Node { int value; Node *next; };

int table[4] = {1, 2, 3, 4}, calls;
int &last = table[3];
const double &half = 0.5;

void twice(int &n) { n *= 2; }
void forward(int &n) { twice(n); }
int &at(int i) { calls++; return table[i]; }
int &larger(int &a, int &b) { return a > b ? a : b; }
double scaled(const double &x) { return x * 10; }
int sum(const Point &p) { return p.x + p.y; }
Point origin() { return {7, 8}; }
void push(Node *&head, int value) { head = new Node{value, head}; }
int length(int (&row)[4]) { return sizeof row / sizeof row[0]; }
int apply(int (&f)(const Point &), Point p) { return f(p); }
int &counter() { static int count = 10; return ++count; }

int main() {
    int a = 3, b = 4, &r = a;
    forward(r);
    twice(table[1]);
    cout << a << ' ' << table[1] << ' ' << (&r == &a) << sizeof(char &) << endl;

    at(0) = 9;
    at(0)++;
    at(2) += at(0);
    last = -1;
    larger(a, b) = 0;
    cout << table[0] << ' ' << table[2] << ' ' << table[3] << ' ' << calls << ' ' << a << endl;

    // A `const` reference to another type holds a copy.
    const int &same = b;
    const double &copy = b;
    const int &computed = b + 1;
    b = 20;
    cout << same << ' ' << copy << ' ' << computed << ' ' << scaled(b) << ' ' << scaled(half) << endl;
    const Point &kept = origin();
    cout << sum(origin()) << ' ' << sum({1, 2}) << ' ' << kept.y << ' ' << apply(sum, kept) << endl;

    Alias alias = {a, kept};
    alias.target = alias.corner.x;
    const Alias other = alias;
    other.target++;
    cout << a << ' ' << length(table) << endl;

    (a < b ? a : b) = 1;
    a ? b = a : a = b;
    (a = 5)++;
    ++++a;
    twice(++a);
    (calls++, b) = 2;
    twice(b += at(0));
    Point p = {1, 2}, q = {3, 4};
    (a ? q : p).x = 30;
    int *chosen = &(a < b ? b : a);
    (true ? p.y : q.y) = 6;
    cout << a << ' ' << b << ' ' << q.x << ' ' << *chosen << ' ' << p.y << ' ' << calls << endl;

    Node *head = nullptr;
    for (int i = 0; i < 3; i++)
        push(head, i);
    for (Node *&next = head; next != NULL;) {
        Node *done = next;
        cout << done->value;
        next = next->next;
        delete done;
    }
    counter() += 5;
    const int fixed = 8;
    float one = 1;
    cout << ' ' << !head << ' ' << counter() << ' ' << scaled(fixed) << ' '
         << static_cast<const double &>(fixed) << ' ' << const_cast<int &>(same) << ' '
         << reinterpret_cast<const unsigned char &>(one) + 0 << endl;
}
