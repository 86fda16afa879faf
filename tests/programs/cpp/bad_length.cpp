// There are no exceptions, so a length that `new` cannot meet is a run-time error.
#include <iostream>

int main() {
    int length = -1;
    std::cout << "before" << std::endl;
    int *array = new int[length];
    return array[0];
}
