// with: tidy
struct point { int x; char y; };
int f(int a, int b) {
    struct point p;
    p.x = a;
    p.y = b;
    return p.x + p.y;
}
