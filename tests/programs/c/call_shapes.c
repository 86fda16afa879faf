// Calls that the optimiser clones, names, merges, splits or expands, beside ones that it must not.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static volatile int one = 1;

static int square(int x) {
    return x * x;
}

static int cube(int x) {
    return x * x * x;
}

static int fold(int (*f)(int), int n, int modulus) {
    return n ? (f(n) + fold(f, n - 1, modulus)) % modulus : 0;
}

// The two functions change places at each level.
static int alternate(int (*f)(int), int (*g)(int), int n) {
    return n ? f(n) - alternate(g, f, n - 1) : 0;
}

struct shape {
    int (*area)(int);
    int side;
};

static void functions_as_data(void) {
    struct shape shapes[] = {{square, 3}, {cube, 4}, {NULL, 5}};
    int total = 0;
    for (int i = 0; i < 3 * one; i++)
        total += shapes[i].area ? shapes[i].area(shapes[i].side) : -1;
    printf("%d %d %d %d\n", total, fold(square, 9 * one, 7), fold(cube, 9 * one, 1000),
           alternate(square, cube, 6 * one));
}

static int weights[4] = {1, 2, 3, 4}, calls;

static int weigh(int n) {
    return n < 0 ? 0 : weights[n % 4] * weigh(n - 1) + weigh(n - 2) + 1;
}

static int counted(int n) {
    int before = n ? counted(n - 1) : 0;
    return before * 3 + ++calls;
}

static void repeated_calls(void) {
    char text[16] = "abcdefghij", *same = text + one - 1;
    size_t steps = 0;
    for (size_t i = 0; i < strlen(text); i++, steps++)
        same[9 - i] = 0;
    int first = weigh(5 * one), second = weigh(5 * one);
    weights[one] = 9;
    int third = weigh(5 * one), fourth = counted(3 * one), fifth = counted(3 * one);
    printf("%d %d %d %d %d %d\n", (int)steps, first, second, third, fourth, fifth);
}

struct node {
    struct node *next;
    int value;
};

// The exit's test reads what the rest of the function changes.
static int drain(struct node *node) {
    if (!node || !node->value)
        return 0;
    node->value--;
    int own = drain(node);
    return 1 + 2 * own + drain(node->next);
}

static void add_to(int *total, int n) {
    *total += n;
    for (int i = 0; i < n; i++)
        add_to(total, i);
}

// Each level has its own total.
static int nested(int depth) {
    int total = depth;
    add_to(&total, 3);
    return depth ? nested(depth - 1) * 3 + total : total;
}

static void strings_and_blocks(void) {
    struct {
        char odd, text[15];
        int after;
    } record = {'x', "", 7};
    char *heap = malloc(24), *shifted = heap + one;
    strcpy(record.text, "unaligned");
    strcat(record.text, "!?");
    memset(heap, '-', 24);
    strcpy(shifted, "hello");
    memmove(heap + 4, heap, 8);
    strncpy(heap + 12, "ab", 6);
    memcpy(heap + 19, "c\0d", 4);
    for (int i = 0; i < 24; i++)
        putchar(heap[i] ? heap[i] : '.');
    printf(" %c%s %d %d\n", record.odd, record.text, record.after, (int)strlen("ab\0c"));
    free(heap);
}

// The second pointer is one element behind the first, or the same.
static int recurrence(int *a, int *b, int n) {
    signed char small[8] = {100};
    for (int i = 1; i < n; i++) {
        a[i] = a[i - 1] + i;
        b[i] += 2;
        small[i] = (signed char)(small[i - 1] + 50);
    }
    return a[n - 1] * 1000 + small[n - 1];
}

int main(void) {
    functions_as_data();
    repeated_calls();
    struct node last = {NULL, 2}, first = {&last, 3};
    int drained = drain(&first), again = drain(one ? &first : NULL);
    printf("%d %d %d\n", drained, again, nested(3 * one));
    strings_and_blocks();
    int row[9] = {0}, apart[9] = {0};
    int behind = recurrence(row + 1, row, 8 * one), same = recurrence(row, row, 8 * one);
    printf("%d %d %d\n", behind, same, recurrence(row, apart, 7 * one));
    return 0;
}
