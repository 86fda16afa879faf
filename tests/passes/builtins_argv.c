// with: tidy alias
// A word of the command line may start at any byte, so it is copied by bytes.
#include <string.h>
char usual[8], copy[8];
int main(int argc, char **argv) {
    memcpy(copy, argc > 1 ? argv[1] : usual, 4);
    return copy[0];
}
