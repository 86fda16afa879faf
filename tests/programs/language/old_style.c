// Habits from before C99, which work with a warning.
counter;
static limit = 3;

scale(c, x, list) char c; float x; int list[]; {
    return c * x + list[1];
}

int later();

main() {
    int list[2];
    auto i;
    list[1] = 1;
    for (i = 0; i < limit; i++)
        counter += twice(i);
    printf("%d %d %d\n", counter, scale(258, 1.5, list), later(4, "text"));
    printf("%d %d\n", strlen(&"four"), (int)sqrt(49));
}

twice(n) { return 2 * n; }
int later(int n, char *text) { return n + text[0]; }
