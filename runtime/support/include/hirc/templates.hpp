// The templates of the C++ library. No program includes this file: the compiler reads it when one
// of them is called, and makes a copy of the function for the types of that call.
//
// T is the type of an element, V that of another value, and F that of a function. The compiler's
// check/cpp/template.rs lists the functions that programs may call.
typedef int T, V, F;

static bool less(const T &a, const T &b) { return a < b; }
static bool greater(const T &a, const T &b) { return a > b; }

static const T &min(const T &a, const T &b) { return b < a ? b : a; }
static const T &max(const T &a, const T &b) { return a < b ? b : a; }
static const T &min(const T &a, const T &b, F before) { return before(b, a) ? b : a; }
static const T &max(const T &a, const T &b, F before) { return before(a, b) ? b : a; }
static const T &clamp(const T &value, const T &least, const T &most) {
    return value < least ? least : most < value ? most : value;
}

// min({a, b, c}) and max({a, b, c})
static T min_of(T *values, int count) { return *std::min_element(values, values + count); }
static T max_of(T *values, int count) { return *std::max_element(values, values + count); }

static void swap(T &a, T &b) {
    T held = a;
    a = b;
    b = held;
}

static void swap_arrays(T &a, T &b) {
    for (unsigned i = 0; i < sizeof a / sizeof a[0]; i++)
        std::swap(a[i], b[i]);
}

static T __gcd(T a, T b) {
    while (b != 0) {
        T rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static decltype(T() + V()) gcd(T a, V b) {
    typedef decltype(a + b) Both;
    return std::__gcd(Both(a < 0 ? -a : a), Both(b < 0 ? -b : b));
}

static decltype(T() + V()) lcm(T a, V b) {
    return a && b ? (a < 0 ? -a : a) / std::gcd(a, b) * (b < 0 ? -b : b) : 0;
}

// Searching.

static T *min_element(T *first, T *last, F before) {
    T *best = first;
    for (; first != last; first++)
        if (before(*first, *best))
            best = first;
    return best;
}

static T *max_element(T *first, T *last, F before) {
    T *best = first;
    for (; first != last; first++)
        if (before(*best, *first))
            best = first;
    return best;
}

static T *min_element(T *first, T *last) { return std::min_element(first, last, std::less<T>()); }
static T *max_element(T *first, T *last) { return std::max_element(first, last, std::less<T>()); }

static T *find(T *first, T *last, const V &value) {
    while (first != last && !(*first == value))
        first++;
    return first;
}

static T *find_if(T *first, T *last, F test) {
    while (first != last && !test(*first))
        first++;
    return first;
}

static int count(T *first, T *last, const V &value) {
    int found = 0;
    for (; first != last; first++)
        if (*first == value)
            found++;
    return found;
}

static int count_if(T *first, T *last, F test) {
    int found = 0;
    for (; first != last; first++)
        if (test(*first))
            found++;
    return found;
}

static bool any_of(T *first, T *last, F test) { return std::find_if(first, last, test) != last; }
static bool none_of(T *first, T *last, F test) { return std::find_if(first, last, test) == last; }

static bool all_of(T *first, T *last, F test) {
    while (first != last && test(*first))
        first++;
    return first == last;
}

static bool equal(T *first, T *last, V *other) {
    while (first != last && *first == *other++)
        first++;
    return first == last;
}

static T *lower_bound(T *first, T *last, const V &value) {
    while (first != last) {
        T *middle = first + (last - first) / 2;
        *middle < value ? first = middle + 1 : last = middle;
    }
    return first;
}

static T *upper_bound(T *first, T *last, const V &value) {
    while (first != last) {
        T *middle = first + (last - first) / 2;
        value < *middle ? last = middle : first = middle + 1;
    }
    return first;
}

static bool binary_search(T *first, T *last, const V &value) {
    T *found = std::lower_bound(first, last, value);
    return found != last && !(value < *found);
}

// Changing the elements.

static void fill(T *first, T *last, const V &value) {
    for (; first != last; first++)
        *first = value;
}

static T *fill_n(T *first, int count, const V &value) {
    for (; count > 0; count--)
        *first++ = value;
    return first;
}

static void iota(T *first, T *last, V value) {
    for (; first != last; first++, ++value)
        *first = value;
}

static V *copy(T *first, T *last, V *to) {
    while (first != last)
        *to++ = *first++;
    return to;
}

static void replace(T *first, T *last, const V &old, const V &value) {
    for (; first != last; first++)
        if (*first == old)
            *first = value;
}

static F for_each(T *first, T *last, F visit) {
    for (; first != last; first++)
        visit(*first);
    return visit;
}

static V *transform(T *first, T *last, V *to, F change) {
    for (; first != last; first++)
        *to++ = change(*first);
    return to;
}

static V accumulate(T *first, T *last, V sum) {
    for (; first != last; first++)
        sum = sum + *first;
    return sum;
}

static V accumulate(T *first, T *last, V sum, F add) {
    for (; first != last; first++)
        sum = add(sum, *first);
    return sum;
}

// Changing their order.

static void reverse(T *first, T *last) {
    for (; last - first > 1; first++)
        std::swap(*first, *--last);
}

static T *rotate(T *first, T *middle, T *last) {
    std::reverse(first, middle);
    std::reverse(middle, last);
    std::reverse(first, last);
    return first + (last - middle);
}

static T *unique(T *first, T *last) {
    T *end = first;
    for (T *next = first; next != last; next++)
        if (end == first || !(end[-1] == *next))
            *end++ = *next;
    return end;
}

static bool next_permutation(T *first, T *last, F before) {
    // The tail is the longest run at the end that never rises.
    T *tail = first == last ? last : last - 1;
    while (tail != first && !before(tail[-1], *tail))
        tail--;
    std::reverse(tail, last);
    if (tail == first)
        return false;
    T *larger = tail;
    while (!before(tail[-1], *larger))
        larger++;
    std::swap(tail[-1], *larger);
    return true;
}

static bool next_permutation(T *first, T *last) {
    return std::next_permutation(first, last, std::less<T>());
}

static bool prev_permutation(T *first, T *last) {
    return std::next_permutation(first, last, std::greater<T>());
}

static bool is_sorted(T *first, T *last, F before) {
    while (last - first > 1 && !before(first[1], *first))
        first++;
    return last - first <= 1;
}

static bool is_sorted(T *first, T *last) { return std::is_sorted(first, last, std::less<T>()); }

static void insertion_sort(T *first, T *last, F before) {
    for (T *next = first; next != last; next++)
        for (T *at = next; at != first && before(*at, at[-1]); at--)
            std::swap(*at, at[-1]);
}

// Moves an element down a heap until neither of its children is larger.
static void sift_down(T *heap, int at, int length, F before) {
    for (int child; (child = 2 * at + 1) < length; at = child) {
        if (child + 1 < length && before(heap[child], heap[child + 1]))
            child++;
        if (!before(heap[at], heap[child]))
            return;
        std::swap(heap[at], heap[child]);
    }
}

// Heapsort needs no memory. Up to 16 elements, equal ones keep their order, as they do with g++.
static void sort(T *first, T *last, F before) {
    int length = last - first;
    if (length <= 16)
        return std::insertion_sort(first, last, before);
    for (int at = length / 2 - 1; at >= 0; at--)
        std::sift_down(first, at, length, before);
    while (--length > 0) {
        std::swap(first[0], first[length]);
        std::sift_down(first, 0, length, before);
    }
}

static void stable_sort(T *first, T *last, F before) {
    if (last - first <= 16)
        return std::insertion_sort(first, last, before);
    T *right = first + (last - first) / 2;
    std::stable_sort(first, right, before);
    std::stable_sort(right, last, before);
    T *half = new T[right - first], *left = half, *end = std::copy(first, right, half);
    while (left != end)
        *first++ = right != last && before(*right, *left) ? *right++ : *left++;
    delete[] half;
}

static void sort(T *first, T *last) { std::sort(first, last, std::less<T>()); }
static void stable_sort(T *first, T *last) { std::stable_sort(first, last, std::less<T>()); }
