// Procedural C++: references, `new`, `sort` and <iomanip>.
#include <algorithm>
#include <iomanip>
#include <iostream>
using namespace std;

struct Pupil {
    char name[16];
    double mark = 0;
};

void read(Pupil &pupil) {
    cin >> pupil.name >> pupil.mark;
}

bool operator<(const Pupil &a, const Pupil &b) {
    return a.mark > b.mark;
}

int main() {
    int count = 0;
    cout << "How many pupils? ";
    cin >> count;
    cout << "Give each one's name and mark.\n";
    Pupil *pupils = new Pupil[count];
    for (int i = 0; i < count; i++)
        read(pupils[i]);
    sort(pupils, pupils + count);
    cout << fixed << setprecision(1);
    for (int i = 0; i < count; i++)
        cout << left << setw(16) << pupils[i].name << right << setw(5) << pupils[i].mark << endl;
    delete[] pupils;
}
