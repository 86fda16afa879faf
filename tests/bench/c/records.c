// Merge-sorts a linked list of records by three orders, each given as a function pointer.
#include <stdio.h>
#include <stdlib.h>

struct date {
    short year;
    unsigned char month, day;
};

struct person {
    char name[10];
    struct date born;
    int salary;
    struct person *next;
};

typedef int (*order)(const struct person *, const struct person *);

static unsigned state;

static int pick(int limit) {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    return (int)(state >> 1) % limit;
}

static int by_name(const struct person *a, const struct person *b) {
    int i = 0;
    while (a->name[i] && a->name[i] == b->name[i])
        i++;
    return a->name[i] - b->name[i];
}

static int day_number(struct date date) {
    return (date.year * 12 + date.month) * 31 + date.day;
}

static int by_age(const struct person *a, const struct person *b) {
    return day_number(a->born) - day_number(b->born);
}

static int by_salary(const struct person *a, const struct person *b) {
    return a->salary != b->salary ? b->salary - a->salary : by_name(a, b);
}

static struct person *merge(struct person *a, struct person *b, order compare) {
    struct person *head, **tail = &head;
    while (a && b) {
        struct person **least = compare(a, b) <= 0 ? &a : &b;
        *tail = *least;
        tail = &(*least)->next;
        *least = *tail;
    }
    *tail = a ? a : b;
    return head;
}

static struct person *sort(struct person *list, order compare) {
    if (!list || !list->next)
        return list;
    struct person *slow = list;
    for (struct person *fast = list->next; fast && fast->next; fast = fast->next->next)
        slow = slow->next;
    struct person *second = slow->next;
    slow->next = NULL;
    return merge(sort(list, compare), sort(second, compare), compare);
}

static struct person *new_person(struct person *next) {
    struct person *person = malloc(sizeof *person);
    int length = 4 + pick(6);
    for (int i = 0; i < length; i++)
        person->name[i] = i % 2 ? "aeiou"[pick(5)] : "bdlmnt"[pick(6)];
    person->name[length] = 0;
    person->born.year = (short)(1950 + pick(50));
    person->born.month = (unsigned char)(1 + pick(12));
    person->born.day = (unsigned char)(1 + pick(28));
    person->salary = 1000 + 50 * pick(100);
    person->next = next;
    return person;
}

int main(void) {
    static const order orders[] = {by_name, by_age, by_salary};
    int count, seed;
    scanf("%d %d", &count, &seed);
    state = seed;
    struct person *list = NULL;
    while (count-- > 0)
        list = new_person(list);
    for (int i = 0; i < 3; i++) {
        list = sort(list, orders[i]);
        unsigned check = 0;
        for (const struct person *person = list; person; person = person->next)
            check = check * 33 + person->salary + person->born.day;
        printf("%s %d\n", list->name, (int)(check >> 1));
    }
    return 0;
}
