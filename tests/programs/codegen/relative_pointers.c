// A link holds the distance from itself to its target, as an integer.
#include <stdint.h>
#include <stdio.h>

struct link {
    intptr_t distance;
};

static void aim(struct link *link, int *target) {
    link->distance = (intptr_t)target - (intptr_t)link;
}

static int *follow(struct link *link) {
    return (int *)((intptr_t)link + link->distance);
}

static struct link head;
static int first = 1, second = 2;
volatile int yes = 1;

// The address starts from the frame, but the caller sees the store.
static void set(int *target) {
    volatile struct link near = {(intptr_t)target - (intptr_t)&near};
    *(int *)((intptr_t)&near + near.distance) = 9;
}

void (*volatile call_set)(int *) = set;

int main(void) {
    aim(&head, yes ? &first : &second);
    if (yes)
        puts("aimed");
    first = 5;
    *follow(&head) = 7;
    printf("%d %d\n", first, second);
    second = 3;
    call_set(&second);
    printf("%d\n", second);
}
