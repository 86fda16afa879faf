// with: tidy scalars alias
struct point {
    double x, y;
} points[4];
void f(int i) {
    struct point p = points[i];
    p.x += p.y;
    points[0] = p;
}
