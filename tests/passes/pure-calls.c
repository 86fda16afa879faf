// with: tidy alias
#include <string.h>
static int count;
int f(const char *text) {
    count = (int)strlen(text);
    return (int)strlen(text);
}
