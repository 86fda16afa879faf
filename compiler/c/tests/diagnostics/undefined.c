int helper(int);
extern int elsewhere;

int helpr(int n) { return n; }

int main() {
    return helper(elsewhere);
}
