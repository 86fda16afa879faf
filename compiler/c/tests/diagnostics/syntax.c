#define SIZE 10;
int list[SIZE];
struct Point { int x, y; }

int main() {
    int a = 1
    int b = (a + ;
    for (int i = 0, i < 3; i++) {
        a++;
    }
    if (a > b)
        a = 2;
        b = 3;
    else
        b = 4;
    whlie (a) { a--; }
    return missing + 09;
}
