// An address in data may be just past the last object, where the mark for the end of the data follows.
#include <stdio.h>

char buffer[70001];
char *volatile end = buffer + sizeof buffer;

int main(void) {
    end[-1] = 7;
    printf("%d %d\n", (int)(end - buffer), buffer[sizeof buffer - 1]);
    return 0;
}
