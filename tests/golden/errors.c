int total;

int main()
{
	cout << "合計: " << totl;
	return total – 1;
}
