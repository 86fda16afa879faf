/* Pointers that lead nowhere, constants, and copies that overlap. The input chooses one. */
#include <stdio.h>
#include <string.h>

struct node {
    int key;
    struct node *next;
};

const int limit = 3;

int main(void) {
    int choice;
    struct node last = {1, NULL}, *list = &last;
    char text[16] = "abcdef", *literal = "fixed";
    scanf("%d", &choice);
    switch (choice) {
    case 1: return list->next->key;
    case 2: list->next->next = list; break;
    case 3: return (int)strlen((char *)last.next);
    case 4: return *(int *)(size_t)(choice << 20 | 1 << 27);
    case 5: sscanf("1", "%d", (int *)(size_t)choice); break;
    case 6: literal[0] = 'F'; break;
    case 7: strtok(literal, "x"); break;
    case 8: *(int *)&limit = 4; break;
    case 9: strcpy(text, text + 1), puts(text); break;
    case 10: memcpy(text + 1, text, 4); break;
    case 11: strncat(text, text, 2), puts(text); break;
    }
    return 0;
}
