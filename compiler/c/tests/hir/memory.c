short grid[2][3] = { { 1 }, { 4, 5 } };
const char *names[] = { "one", 0 };
int counter;

int walk(short rows[][3], int i, int n) {
    static int *where = &counter;
    char line[n];
    int seen = 0, *p = &seen;
    line[i] = rows[i][n] + grid[1][i];
    p += &line[n] - line;
    return *where + p[-1];
}

int main(int argc, char **argv) {
    return walk(grid, argc, *argv[0]);
}
