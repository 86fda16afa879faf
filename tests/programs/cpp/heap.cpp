// Every form of `new` and `delete`.
#include <iostream>
#include <new>
using namespace std;

struct Node { int value; Node *next; };
struct Cell { char mark = '.'; double cost = 1.5; };
typedef int Triple[3];

int length() { cout << "once "; return 4; }

int main() {
    // Leaves a block that is not zero for the others to get.
    int *dirty = new int[4]{9, 9, 9, 9};
    delete[] dirty;
    int *zeros = new int[length()](), *one = new int(5), *zero = new int(), *braced = new int{6};
    const double *fixed = new const double(2);
    cout << zeros[0] << zeros[3] << *one << *zero << *braced << *fixed << endl;
    delete[] zeros;
    delete one, delete zero, delete braced, delete fixed;

    Node *list = new Node{1, new Node()}, *copy = new Node(*list), *plain = new struct Node;
    plain->value = 3;
    cout << copy->value << copy->next->value << !copy->next->next << plain->value << endl;
    delete list->next;
    delete list;
    delete copy;
    delete plain;

    int rows = 3, **grid = new int *[rows];
    for (int i = 0; i < rows; i++)
        grid[i] = new int[rows + i]{i, i + 1};
    int (*table)[3] = new int[rows][3]{{1, 2, 3}, {4}};
    int *triple = new Triple{7, 8}, **boxed = new (int *)(triple);
    char *text = new char[6]{"abc"};
    cout << grid[2][1] << grid[2][4] << table[0][2] << table[1][0] << table[2][2] << (*boxed)[1] << text << endl;
    for (int i = 0; i < rows; i++)
        delete[] grid[i];
    delete[] grid;
    delete[] table;
    delete[] triple;
    delete boxed;
    delete[] text;

    Cell *cell = new Cell, *cells = new Cell[rows]{{'x'}}, *none = nullptr;
    cout << cell->mark << cells[0].mark << cells[0].cost << cells[2].mark << cells[2].cost << endl;
    delete cell;
    delete[] cells;
    delete none;
    int *empty = new (nothrow) int[rows - 3];
    cout << (empty != nullptr) << endl;
    delete[] empty;
}
