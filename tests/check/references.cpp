// Mistakes with `new`, `delete`, references and streams. The input chooses one.
#include <cstdlib>
#include <iostream>
using namespace std;

struct Node {
    int key;
    Node *next;
};

int &larger(int a, int b) {
    int &result = a > b ? a : b;
    return result;
}

void grow(int &total, const int &step) {
    total += step;
}

int main() {
    int choice, total;
    char word[4];
    cin >> choice;
    int *values = new int[3];
    Node *node = new Node();
    int &key = node->key;
    switch (choice) {
    case 1: values[3] = 0; break;
    case 2: cout << values[1]; break;
    case 3: delete node; return key;
    case 4: delete values, values = nullptr; break;
    case 5: free(node), node = nullptr; break;
    case 6: delete node; break;
    case 7: total = larger(1, 2); break;
    case 8: grow(total, 2); break;
    case 9: cin >> word; break;
    case 10: cin.getline(word, 20); break;
    case 11: values = nullptr; break;
    case 12: total = key, grow(total, choice + 1); break;
    }
    delete[] values;
    delete node;
}
