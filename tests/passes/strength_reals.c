// with: tidy
double halves(double x, float y) {
    return 2 * x + x / 8 + y / -0.5f;
}
