// C that is not C++ keeps its meaning in a .cpp file.
#include <stdio.h>
#include <stdlib.h>

struct node { int class, this; struct node *new; };
struct point { int x; };
int point = 4, string[2], count;
enum level { LOW, HIGH };

int later();
int delete(int template) { return template + 1; }
int old(a, b) int a, b; { return a - b; }

int main() {
    struct node *node = malloc(sizeof *node);
    struct point p = (struct point){point};
    auto int xor = 6 ^ 3;
    char operator = '+';
    enum level level = 1;
    int new = 2, *try = &new;
    node->class = new * 2;
    string[0] = delete(*try);
    if (operator == ('+'))
        printf("%d %d %d %d %d %d %d\n", node->class, p.x, xor, string[0], later(2, 3), old(5, 1), level);
    free(node);
    return count;
}

int later(int a, int b) { return a * b; }
