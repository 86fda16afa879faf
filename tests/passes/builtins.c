// with: tidy
#include <string.h>
char name[8];
int f(float x) {
    int bits;
    memcpy(&bits, &x, sizeof bits);
    strcpy(name, "abcde");
    return bits + (int)strlen("abc");
}
