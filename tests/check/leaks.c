/* Blocks that are lost, and blocks that are not. The input chooses. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node {
    struct node *next;
};

struct node *everlasting;

static struct node *list(int length) {
    struct node *head = NULL;
    while (length--) {
        struct node *node = malloc(sizeof *node);
        node->next = head;
        head = node;
    }
    return head;
}

int main(void) {
    int choice;
    scanf("%d", &choice);
    struct node *own = list(3);
    switch (choice) {
    case 1: break;
    case 2: free(own); break;
    case 3: everlasting = own; break;
    case 4: exit(0);
    case 5: everlasting = own, strdup("lost"); break;
    }
    return 0;
}
