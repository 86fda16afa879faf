// with: tidy alias
int x, y;
void f(int c) {
    x = y = 1;
    if (c)
        x = y = 2;
    else
        x = 3;
}
