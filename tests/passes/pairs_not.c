// with: tidy scalars alias
// Another file's pointer need only be a multiple of 4.
double f(int *words) {
    union {
        int words[2];
        double real;
    } both = {{*words, *(words + 1)}};
    return both.real;
}
