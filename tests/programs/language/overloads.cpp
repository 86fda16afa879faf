// In C++ the functions on numbers take and give the type of their arguments.
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <iostream>

// Without `std`, the names are C's.
void plain(double gap, float third) {
    std::cout << abs(gap) << ' ' << std::abs(gap) << ' ' << sizeof(sqrt(third)) << ' '
              << sizeof(std::sqrt(third)) << std::endl;
}

using namespace std;

int main() {
    double gap = -0.75;
    float third = 1.0f / 3, whole;
    long long far = -5000000000LL;
    short small = -3;
    plain(gap, third);
    cout << abs(gap) << ' ' << abs(-third) << ' ' << abs(far) << ' ' << abs(small) / 2 << endl;
    cout << sizeof(abs(third)) << sizeof(pow(third, third)) << sizeof(pow(third, 2))
         << sizeof(floor(small)) << sizeof(ldexp(third, 2)) << sizeof(lround(third)) << endl;
    cout << (sqrt(third) == sqrtf(third)) << (fabs(third) * 3 == 1) << (nextafter(third, 1.0f) > third)
         << (nextafter(0.0f, -1.0f) < 0) << endl;
    cout << modf(third + 2, &whole) << ' ';
    cout << whole << ' ' << div(far, 7LL).quot << ' ' << div(7L, 2L).rem << endl;
    cout << isinf(-HUGE_VAL) << signbit(gap) << isnan(third) << ' ' << isdigit('7') << ' '
         << isalpha('q') << endl;
}
