// with: tidy
#include <stdio.h>

// Only a row that matches at `best` can be longer than that.
int longest(char *text, int *rows, char *key, int left) {
    int best = 0;
    char wanted = key[0];
    do {
        char *row = text + *rows;
        if (row[best] != wanted)
            continue;
        int length = 0;
        while (row[length] && row[length] == key[length])
            length++;
        if (length > best)
            wanted = key[best = length];
    } while (rows++, --left);
    return best;
}
