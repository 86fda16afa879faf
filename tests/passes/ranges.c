// with: tidy rotate
int a[10];
void f(void) {
    for (int i = 0; i < 10; i++)
        a[i] = i % 4;
}
