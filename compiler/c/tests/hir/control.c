int forever(int n) {
    while (1) {
        if (n > 9 || !(n & 1)) break;
        do n++; while (n < 5 && n != 3);
    }
    for (;;)
        if (n--)
            return n >= 0 && n != 7 ? n : 0;
}

int choose(unsigned n) {
    switch (n) {
    case 1: case 2: n++;
    case 4: case 5: break;
    case 100: case 200: goto out;
    case 300 ... 399: case 500: return 1;
    }
    n = 0;
out:
    return n;
}
