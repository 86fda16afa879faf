// with: tidy alias
#include <string.h>
int f(const char *text, char *other) {
    int before = (int)strlen(text);
    *other = 0;
    return before - (int)strlen(text);
}
