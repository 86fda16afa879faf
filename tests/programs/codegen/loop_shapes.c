// State machines, unswitched loops, walks and strides, for every short length.
#include <stdio.h>

struct node {
    struct node *next;
    int key, spare;
};

unsigned sum;
struct node nodes[16];
short grid[16 * 16];
char marks[80], copy[80];

void mix(unsigned n) { sum = sum * 33 + n; }

// The states form a cycle with two ways in, and one comes from the data.
int scan(const char *p, int state) {
    for (; *p && state != 5; p++) {
        switch (state) {
        case 0: state = *p == 'a' ? 1 : *p == 'b' ? 2 : 0; break;
        case 1: if (*p == 'b') state = 2; else mix(1); break;
        case 2: if (*p == 'a') state = 1; else if (*p == 'c') state = 3; break;
        case 3: if (*p == '!') state = 5; else if (*p <= '9') state = *p - '0'; break;
        case 4: mix(4); state = -1; break;
        default: state = 0; break;
        }
        sum += state;
    }
    return state;
}

void lists(int n, int mode) {
    struct node *list = NULL, *done = NULL;
    for (struct node *p = nodes; p != nodes + n; p++) p->next = list, p->key = sum & 15, list = p;
    while (list) {
        struct node *rest = list->next;
        list->next = done, done = list, list = rest;
    }
    for (; done; done = done->next) {
        if (mode > 1) sum += done->key;
        else if (mode) sum ^= done->key;
        else break;
    }
    int a = 0, b = 1;
    for (int i = 0; i < n && a < 100; i++) {
        int next = a + b;
        a = b, b = next;
    }
    mix(a * 1000 + b);
}

void strides(unsigned n, const char *text) {
    for (unsigned i = 0; i < n; i++)
        for (unsigned j = 0; j < n; j++) grid[j * n + i] += (i + 1) * n - j;
    for (unsigned k = 0; k < n; k++) mix(grid[k * n + n - 1 - k]);
    for (int step = 1; step < 7; step++)
        for (int k = n; k <= 60; k += step) marks[k] += step;
    char *to = copy;
    int length = 0;
    for (const char *from = text + n; (*to++ = *from++);) length++;
    short *cell = grid;
    for (int left = n; left > 0; left--) *cell++ += length;
    mix(marks[60] + marks[n] + copy[0] + (to - copy) + (cell - grid) + grid[0]);
}

// The longest start of the key that stands at one of so many places in the text.
int longest(const char *text, const char *key, int left) {
    int best = 0, place = 0;
    char wanted = key[0];
    do {
        const char *row = text + place;
        if (row[best] != wanted) continue;
        int length = 0;
        while (row[length] && row[length] == key[length]) length++;
        if (length > best) wanted = key[best = length];
    } while ((place = (place + 3) & 7) != 5 && --left);
    return best * 100 + left;
}

int main(void) {
    int most;
    char text[64] = "";
    scanf("%d %63s", &most, text);
    for (int n = 0; n <= most; n++) {
        for (int state = -1; state < 7; state++) mix(scan(text + n, state));
        for (int mode = 0; mode < 3; mode++) lists(n, mode);
        strides(n, text);
        mix(longest(text, text + n % 9, n + 1));
        printf("%u\n", sum);
    }
    return 0;
}
