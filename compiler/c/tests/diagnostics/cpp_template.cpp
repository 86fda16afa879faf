struct Point { int x, y; } points[2];
void order() { std::sort(points, points + 2); }
