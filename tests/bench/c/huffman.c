// Huffman-codes skewed random bytes through a bit stream, and decodes them again.
#include <stdio.h>
#include <stdlib.h>

enum { SYMBOLS = 256 };

typedef struct Tree {
    int weight;
    unsigned char symbol;
    struct Tree *child[2];
} Tree;

typedef struct {
    unsigned bits;
    int length;
} Code;

typedef struct {
    unsigned char *data;
    int position;
} Bits;

Tree pool[2 * SYMBOLS];
Tree *heap[SYMBOLS + 1];
int pool_used, heap_size;
Code codes[SYMBOLS];

void push(Tree *tree) {
    int i = ++heap_size;
    for (; i > 1 && heap[i / 2]->weight > tree->weight; i /= 2)
        heap[i] = heap[i / 2];
    heap[i] = tree;
}

Tree *pop(void) {
    Tree *top = heap[1], *last = heap[heap_size--];
    int i = 1;
    for (int child; (child = 2 * i) <= heap_size; i = child) {
        if (child < heap_size && heap[child + 1]->weight < heap[child]->weight)
            child++;
        if (last->weight <= heap[child]->weight)
            break;
        heap[i] = heap[child];
    }
    heap[i] = last;
    return top;
}

Tree *build(const unsigned char *data, int length) {
    int counts[SYMBOLS] = {0};
    for (int i = 0; i < length; i++)
        counts[data[i]]++;
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        if (counts[symbol]) {
            pool[pool_used] = (Tree){counts[symbol], (unsigned char)symbol, {NULL, NULL}};
            push(&pool[pool_used++]);
        }
    }
    while (heap_size > 1) {
        Tree *joined = &pool[pool_used++];
        joined->child[0] = pop();
        joined->child[1] = pop();
        joined->weight = joined->child[0]->weight + joined->child[1]->weight;
        push(joined);
    }
    return pop();
}

void assign(const Tree *tree, Code code) {
    if (!tree->child[0]) {
        codes[tree->symbol] = code;
        return;
    }
    for (unsigned bit = 0; bit < 2; bit++)
        assign(tree->child[bit], (Code){code.bits << 1 | bit, code.length + 1});
}

void write_bit(Bits *stream, int bit) {
    if (stream->position % 8 == 0)
        stream->data[stream->position / 8] = 0;
    stream->data[stream->position / 8] |= (unsigned char)(bit << stream->position % 8);
    stream->position++;
}

int read_bit(Bits *stream) {
    int bit = stream->data[stream->position >> 3] >> (stream->position & 7) & 1;
    stream->position++;
    return bit;
}

int main(void) {
    int length, start;
    scanf("%d %d", &length, &start);
    unsigned seed = start;
    unsigned char *data = malloc(length);
    for (int i = 0; i < length; i++) {
        seed = seed * 69069 + 1;
        data[i] = (unsigned char)((seed >> 24) >> (seed >> 13 & 7));
    }
    const Tree *root = build(data, length);
    assign(root, (Code){0, 0});

    Bits stream = {malloc(2 * length), 0};
    for (int i = 0; i < length; i++) {
        Code code = codes[data[i]];
        while (code.length-- > 0)
            write_bit(&stream, code.bits >> code.length & 1);
    }
    int bits = stream.position, wrong = 0;
    stream.position = 0;
    for (int i = 0; i < length; i++) {
        const Tree *tree = root;
        while (tree->child[0])
            tree = tree->child[read_bit(&stream)];
        wrong += tree->symbol != data[i];
    }
    printf("%d bits, %d wrong\n", bits, wrong);
    return 0;
}
