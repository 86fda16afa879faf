// Which overload a call means, default arguments, and the types of literals and truths.
#include <cmath>
#include <cstring>
#include <iostream>
using namespace std;

enum Colour { Red, Green };
typedef struct { int top, bottom; } Fraction;
typedef struct { int first, second; } Pair;

#define KIND(type) const char *kind(type) { return #type "; "; }
KIND(int) KIND(char) KIND(bool) KIND(double) KIND(float) KIND(unsigned) KIND(long long)
KIND(Colour) KIND(const char *) KIND(char *) KIND(const void *) KIND(Fraction) KIND(Pair)

int promoted(int) { return 1; }
int promoted(double) { return 2; }
int promoted(long long) { return 3; }
int bound(int &) { return 1; }
int bound(const int &) { return 2; }
int pointer(int *) { return 1; }
int pointer(const int *) { return 2; }
int pointer(bool) { return 3; }
int null(char *) { return 1; }
int null(int) { return 2; }
int rest(int, ...) { return 1; }
int rest(int, double) { return 2; }
int none() { return 0; }
int none(int n) { return n; }

int base = 100;
int add(int a, int b = 10, int c = base);
int add(int a = 1, int b, int c) { return a + b + c; }
int next_id() { static int id; return ++id; }
void tag(const char *name = "none", const int &id = next_id(), Pair p = {4, 5}) {
    cout << name << id << p.second << __func__ << ' ';
}

// The library's names can be overloaded too.
Fraction abs(Fraction f) { return {abs(f.top), abs(f.bottom)}; }
int pow(int n, int times) { return times ? n * pow(n, times - 1) : 1; }
void remove(int a[], int &n, int at) { for (n--; at < n; at++) a[at] = a[at + 1]; }
int strlen(Pair) { return 2; }
void swap(int *a, int *b) { *a = *b = 0; }
float max(float a, float b) { return a + b; }

// A prototype that nothing defines is only another overload.
void lonely(int);
void lonely(int a, int b) { cout << a + b << endl; }

// Until the program's own is declared, the name is the library's.
int early(int a, int b) { return min(a, b); }
int min(Pair p) { return early(p.first, p.second); }

int call(int (*f)(double)) { return f(0); }

int main() {
    char text[] = "x", c = 'c';
    short s = 1;
    int n = 2;
    const int fixed = 3;
    cout << kind(1) << kind('a') << kind(1 < 2) << kind(!n) << kind(n && s) << kind(1.0) << kind(1.f)
         << kind(1u) << kind(1LL) << kind(s) << kind(c + 1) << kind(n ? 'a' : c) << endl;
    cout << kind(Green) << kind(Red + 1) << kind("a") << kind(text) << kind(&n) << kind(Fraction())
         << kind(Pair{1, 2}) << kind(n ? Red : Green) << kind(n ? 1 : 'a') << kind(-c) << endl;
    cout << promoted(c) << promoted(true) << promoted(1.f) << promoted(Red) << promoted(2LL) << ' '
         << bound(n) << bound(fixed) << bound(n + 1) << bound(s) << bound(++n) << bound(n++) << ' '
         << pointer(&n) << pointer(&fixed) << pointer(text) << ' ' << null(nullptr) << null(0) << ' '
         << rest(1, 2) << rest(1, "a") << rest(1) << none() << none(7) << endl;
    cout << sizeof('a') << sizeof(1 < 2) << sizeof(c ? c : c) << (Red - 1 < 0) << endl;

    int base = 0;
    cout << add() << ' ' << add(2) << ' ' << add(2, 3) << ' ' << add(2, 3, base) << ' ';
    ::base = 200;
    cout << add() << ' ';
    tag(), tag("a"), tag("b", 9, {1, 2});

    int a[] = {1, 2, 3}, count = 3;
    remove(a, count, 0);
    cout << abs(Fraction{-1, 2}).top << abs(-2.5) << abs(-3) << ' ' << pow(2, 10) << ' ' << pow(2.0, 0.5)
         << ' ' << a[0] << count << strlen("abc") << strlen(Pair()) << endl;
    swap(a[0], a[1]);
    cout << a[0] << a[1] << max(1, 2) << max(1.f, 2.f) << max(1, 2.5) << std::max(1.f, 2.f);
    swap(a, a + 1);
    int (*chosen)(long long) = promoted;
    cout << a[0] << chosen(0) << call(promoted) << call(&promoted);
    lonely(1, min(Pair{2, 3}));
}
