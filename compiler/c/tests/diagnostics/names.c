struct Node { int value; struct Node *next; };

int total(int count) {
    int result = 0;
    for (int i = 0; i < coutn; i++)
        reslt += coutn;
    Node first;
    struct Node second;
    second.valeu = second->value + NULL;
    retrun result;
}

int main() {
    int n, n;
    prinft("%d", totl(3));
    goto finish;
finsh:
    return total(1, 2);
}
