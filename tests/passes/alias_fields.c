// with: tidy loads --no-checks
// The bytes are another block, and the array's elements are not the count beside it.
#include <stdlib.h>
struct buffer {
    char *bytes;
    int marks[8], count;
};
static void put(struct buffer *b, int i) {
    b->count = 1;
    b->bytes[i] = 0;
    b->marks[i] = 0;
    b->count++;
}
int main(void) {
    struct buffer *b = malloc(sizeof *b);
    b->bytes = malloc(8);
    put(b, 3);
    return b->count;
}
