/* A function may end without a value for as long as nothing uses one. */
#include <stdio.h>

struct pair { int a, b; };

int greet(int n) {
    printf("%d ", n);
    if (n > 90)
        return n;
}
struct pair couple(int n) {
    if (greet(n), n > 90)
        return (struct pair){ n, n };
}
int (*pointer)(int) = greet;

int plain(int n) { return greet(n); }
int twice(int n) { return plain(n); }
int either(int n) { return n < 0 ? 7 : n % 2 ? greet(n) : twice(n); }
int after(int n) { return greet(0), ({ greet(0); greet(n); }); }
int otherwise(int n) { return n < 0 ?: greet(n); }
int indirect(int n) { return pointer(n); }
int named(int n) { int result = greet(n); return result; }
unsigned char narrow(int n) { return n ? greet(n) : 1; }
_Bool truth(int n) { return greet(n); }
double real(int n) { return (short)greet(n); }
long long wide(int n) { return real(n); }
struct pair couples(int n) { return n ? couple(n) : (struct pair){ 0, 0 }; }
int countdown(int n) { if (n > 0) return countdown(n - 1); }

int main(void) {
    plain(1), twice(2), either(3), either(4), after(5), otherwise(6), indirect(7), named(8);
    narrow(9), truth(10), real(11), wide(12), couples(13), countdown(3);
    (void)greet(14), (long)greet(15), -greet(16), greet(17) + 1, greet(18) == 0, couple(19).a;
    pointer ? plain(20) : 0, pointer && plain(21), ({ plain(22); });
    for (plain(23); !pointer; plain(0)) {}
    pointer = twice;
    pointer(24), indirect(25);
    printf("\n");

    /* The same functions do give a value when there is one. */
    printf("%d\n", either(-1));
    printf("%d\n", either(92));
    printf("%d\n", indirect(93));
    printf("%d\n", narrow(300));
    printf("%d\n", (int)wide(94));
    printf("%d\n", couples(95).b);
    return 0;
}
