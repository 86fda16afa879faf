// The C names of the headers make the overloads global.
#include <math.h>
#include <stdio.h>

int main() {
    printf("%d %d\n", (int)(abs(-0.75) * 100), (int)sizeof(sin(1.0f)));
}
