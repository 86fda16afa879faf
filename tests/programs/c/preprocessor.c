/* Macros and conditions. */
#include <stdio.h>

#define TEXT(x) #x
#define EXPANDED(x) TEXT(x)
#define JOIN(a, b) a##b
#define TWICE(f, x) f(f(x))
#define SQUARE(x) ((x) * (x))
#define SHOW(format, ...) printf(format "\n", __VA_ARGS__)
#define COLOURS(X) X(red) X(green) \
    X(blue)
#define AS_CONSTANT(name) JOIN(is_, name),
#define AS_TEXT(name) #name,

enum { COLOURS(AS_CONSTANT) };
static const char *names[] = {COLOURS(AS_TEXT)};
static int self = 1;
#define self (self + 1)

#if defined SQUARE && !defined(CUBE) && (1 << 4) + 'a' == 113 && UNDEFINED == 0
#define CHOSEN 1
#elif 1 / 0
#error not reached
#endif

int main(void) {
    SHOW("%d %s %d %d", TWICE(SQUARE, 1 + 2), names[is_blue], self, CHOSEN);
    SHOW("%s | %s", TEXT(a  +  "b\n" '"'), EXPANDED(SQUARE(JOIN(1, 2))));
#undef CHOSEN
#ifndef CHOSEN
    SHOW("%d %s %d", __LINE__, __func__, JOIN(, 7));
#endif
    return 0;
}
