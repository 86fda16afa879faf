#include <stdio.h>
#include <stdlib.h>

struct Text { int length; char bytes[1]; };
struct Stack { int top; short items[2]; };

int main(void) {
    struct Text *text = malloc(sizeof *text + 8);
    struct Stack *stack = calloc(4, sizeof *stack);
    printf("hack %d\n", text->bytes[5] = 7);
    for (;;)
        stack->items[stack->top++] = 1;
}
