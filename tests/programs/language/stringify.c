/* `#` keeps the white space that stood beside something that expanded to nothing. */
#include <stdio.h>

#define TEXT_(...) #__VA_ARGS__
#define SHOW(...) puts(TEXT_(__VA_ARGS__))
#define NOTHING
#define NONE()
#define ID(x) x
#define BEGINS NOTHING x
#define ENDS x NOTHING
#define TWICE NOTHING NOTHING
#define MIDDLE(a) [ a]
#define TIGHT(a) [a]
#define FIRST(a) a y
#define LAST(a) y a
#define JOIN(a, b) [a ## b]
#define SPACED_JOIN(a, b) [ a##b]
#define REST(a, ...) f(a, ##__VA_ARGS__)

int main(void) {
    SHOW(f NOTHING(1));
    SHOW(f NONE()(1) g(NOTHING) h(NOTHING 2) i NONE()NONE()+);
    SHOW((BEGINS) (ENDS) (TWICE) ( BEGINS));
    SHOW(NOTHING a NOTHING);
    SHOW(MIDDLE() MIDDLE(NOTHING) TIGHT( x ) TIGHT(NOTHING x) TIGHT(x NOTHING));
    SHOW((FIRST()) (LAST()) (ID( x)) (ID(ID(ENDS))) a ID()b);
    SHOW(JOIN(, b) JOIN(a, ) JOIN(,) SPACED_JOIN(, b) SPACED_JOIN(,));
    SHOW(REST(1) REST(1,2) REST(1, 2, 3));
    SHOW(<: :> <% %> %: %:%: a/**/b "\n" '"');
    return 0;
}
