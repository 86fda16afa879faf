// with: tidy
double thirds(double x) {
    return 3 * x + x / 3 + x / 0.0 + x / 0x1p-1074;
}
