// with: tidy
struct node {
    struct node *left, *right;
};
static int size(const struct node *node) {
    if (!node)
        return 0;
    return size(node->left) + size(node->right) + 1;
}
int f(const struct node *root) {
    return size(root);
}
