unsigned char narrow(signed char a, unsigned b) {
    bool some = b;
    a += b / 3 >> some;
    return a;
}

double mixed(float f, long long wide, unsigned u) {
    if (f < 1.5f)
        wide <<= u;
    return wide ? f * u : 1.0 / 4;
}
