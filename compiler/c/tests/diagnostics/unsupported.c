class Shape { int sides; };
void swap(int &a, int &b);
double __complex__ z; __complex__ float again;
int vector __attribute__((vector_size(16)));

int main() {
    string name;
    int *p = new int;
    asm("nop");
    void *label = &&end;
    cin.ignore();
    cout << setw(3) << endl;
    cout >> 1;
    cout << 1 < 2;
end:
    return __builtin_clrsb(3);
}
