// with: tidy
// Other files may call it, and they make no test.
struct node {
    struct node *left, *right;
};
int size(const struct node *node) {
    if (!node)
        return 0;
    return size(node->left) + size(node->right) + 1;
}
