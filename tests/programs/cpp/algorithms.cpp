// The library's templates, on arrays.
#include <bits/stdc++.h>
using namespace std;

struct Pupil { char name[4]; int mark; };

bool better(const Pupil &a, const Pupil &b) { return a.mark > b.mark; }
bool by_last_digit(int a, int b) { return a % 10 < b % 10; }
bool odd(int n) { return n % 2; }
int product(int a, int b) { return a * b; }
void show(int n) { printf("%d ", n); }
void line(const int *first, const int *last) { for_each(first, last, show); puts(""); }

int main() {
    int a[] = {5, 3, 9, 3, 1, 8}, n = size(a), many[40], b[6];
    line(b, copy(begin(a), end(a), b));
    printf("%d %d %d %d %d\n", *min_element(a, a + n), int(max_element(a, a + n) - a), int(find(a, a + n, 9) - a),
           int(count(a, a + n, 3)), int(count_if(a, a + n, odd)));
    printf("%d %d %d\n", accumulate(a, a + n, 0), int(2 * accumulate(a, a + n, 0.5)), accumulate(a, a + n, 1, product));
    printf("%d%d%d%d%d\n", all_of(a, a + 3, odd), any_of(a, a + n, odd), none_of(a, a + n, odd), equal(a, a + n, b),
           is_sorted(a, a + n));
    sort(a, a + n);
    printf("%d %d %d%d\n", int(lower_bound(a, a + n, 3) - a), int(upper_bound(a, a + n, 3) - a),
           binary_search(a, a + n, 8), binary_search(a, a + n, 7));
    line(a, unique(a, a + n));
    sort(b, b + n, greater<int>());
    rotate(b, b + 2, b + n);
    replace(b, b + n, 3, 4);
    reverse(b + 1, b + n);
    line(b, b + n);

    for (int i = 0; i < 40; i++)
        many[i] = i * 37 % 41;
    stable_sort(many, many + 40, by_last_digit);
    line(many, many + 40);
    sort(many, many + 40);
    line(many, many + 40);
    fill(many, many + 3, 2.5);
    iota(fill_n(many + 3, 2, 7), many + 8, -1);
    line(many, many + 8);

    char word[] = "aab", names[2][4] = {"ann", "bo"};
    do
        printf("%s ", word);
    while (next_permutation(word, word + 3));
    prev_permutation(word, word + 3);
    transform(word, word + 3, word, ::toupper);
    swap(names[0], names[1]);
    Pupil pupils[] = {{"al", 7}, {"cy", 9}, {"di", 7}};
    sort(pupils, pupils + 3, better);
    swap(pupils[0].mark, pupils[2].mark);
    printf("%s %s %s%d %s\n", word, names[0], pupils[1].name, pupils[2].mark, min(pupils[0], pupils[2], better).name);

    int x = 1, y = 2, max = std::max(x, y);
    const int &larger = std::max(x, y);
    swap(a[x], x);
    y = 9;
    printf("%d %d %d %d %d %d %d\n", max, larger, x, min({4, y, 2}), int(10 * min<double>(0.5, 1)), clamp(y, 0, 5), min('b', 'a'));
    printf("%d %d %d\n", __gcd(12, 18), int(gcd(-12, 8LL)), lcm(4, 6));
}
