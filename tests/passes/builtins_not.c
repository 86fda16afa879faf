// with: tidy
// Nothing is known of how these are aligned.
#include <string.h>
void f(char *to, const char *from) {
    memcpy(to, from, 8);
}
