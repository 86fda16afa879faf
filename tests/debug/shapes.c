#include <stdio.h>
#include <string.h>

struct node {
    char tag;
    int bits : 5;
    unsigned more : 20;
    double weight;
    struct node *next;
};

int grid[2][30] = {{1, 2}, {3}};
const char *name = "tiếng \"Việt\"\n";

int sum(struct node *list, long long big, float ratio)
{
    char word[8] = "abc";
    int n = 0;
    for (; list; list = list->next) {
        int n = list->bits;
        big += n * ratio;
    }
    return n + strlen((char *)list) + word[0] + (int)big;
}

int main(void)
{
    struct node last = {'z', -3, 70000, 0.25, NULL};
    struct node first = {'a', 7, 1, 1e10, &last};
    printf("%d\n", sum(&first, -5000000000LL, 1.5f));
}
