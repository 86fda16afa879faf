struct Link {
    int &count;
    double weight;
};

void grow(int &n, const Link &link, int (&row)[2]) {
    n += link.count + row[1];
}

int main() {
    int total = 1, other = 10, row[2] = {100, 200};
    Link link = {other, 0.5};
    grow(total, link, row);
    cout << total << endl;
}
