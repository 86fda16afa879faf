// with: tidy rotate
#include <stdio.h>

struct node {
    struct node *next;
};

struct node *reverse(struct node *list) {
    struct node *done = NULL;
    while (list) {
        struct node *rest = list->next;
        list->next = done;
        done = list;
        list = rest;
    }
    return done;
}
