// with: tidy rotate
// The last iteration is out of bounds, so the check stays, and is the only way out.
int a[10];
void f(void) {
    for (int i = 0; i <= 10; i++)
        a[i] = 0;
}
