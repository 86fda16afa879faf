// with: tidy rotate
// The last iteration is out of bounds.
int a[10];
void f(void) {
    for (int i = 0; i <= 10; i++)
        a[i] = 0;
}
