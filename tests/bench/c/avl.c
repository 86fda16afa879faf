// Random insertions, removals and rank queries on an AVL tree.
#include <stdio.h>
#include <stdlib.h>

typedef struct Node {
    int key;
    short height;
    int size;
    struct Node *left, *right;
} Node;

int seed;

int rnd(int limit) {
    seed = (int)(seed * 1103515245u + 12345u);
    return ((seed >> 8) & 0x7fffff) % limit;
}

int height(const Node *node) {
    return node ? node->height : 0;
}

int size(const Node *node) {
    return node ? node->size : 0;
}

void update(Node *node) {
    int left = height(node->left), right = height(node->right);
    node->height = (short)(1 + (left > right ? left : right));
    node->size = 1 + size(node->left) + size(node->right);
}

Node *rotate_right(Node *node) {
    Node *top = node->left;
    node->left = top->right;
    top->right = node;
    update(node);
    update(top);
    return top;
}

Node *rotate_left(Node *node) {
    Node *top = node->right;
    node->right = top->left;
    top->left = node;
    update(node);
    update(top);
    return top;
}

Node *balance(Node *node) {
    update(node);
    int tilt = height(node->left) - height(node->right);
    if (tilt > 1) {
        if (height(node->left->left) < height(node->left->right))
            node->left = rotate_left(node->left);
        return rotate_right(node);
    }
    if (tilt < -1) {
        if (height(node->right->right) < height(node->right->left))
            node->right = rotate_right(node->right);
        return rotate_left(node);
    }
    return node;
}

Node *insert(Node *node, int key) {
    if (!node) {
        node = malloc(sizeof *node);
        *node = (Node){key, 1, 1, NULL, NULL};
        return node;
    }
    if (key < node->key)
        node->left = insert(node->left, key);
    else if (key > node->key)
        node->right = insert(node->right, key);
    return balance(node);
}

Node *erase(Node *node, int key) {
    if (!node)
        return NULL;
    if (key < node->key) {
        node->left = erase(node->left, key);
    } else if (key > node->key) {
        node->right = erase(node->right, key);
    } else if (node->left && node->right) {
        const Node *least = node->right;
        while (least->left)
            least = least->left;
        node->key = least->key;
        node->right = erase(node->right, node->key);
    } else {
        Node *child = node->left ? node->left : node->right;
        free(node);
        return child;
    }
    return balance(node);
}

int rank(const Node *node, int key) {
    if (!node)
        return 0;
    if (key <= node->key)
        return rank(node->left, key);
    return size(node->left) + 1 + rank(node->right, key);
}

int main(void) {
    int steps, range, ranks = 0;
    scanf("%d %d %d", &steps, &range, &seed);
    Node *root = NULL;
    for (int step = 0; step < steps; step++) {
        int key = rnd(range);
        switch (rnd(5)) {
        case 0:
        case 1: root = insert(root, key); break;
        case 2: root = erase(root, key); break;
        default: ranks += rank(root, key);
        }
    }
    printf("size %d height %d ranks %d\n", size(root), height(root), ranks);
    return 0;
}
