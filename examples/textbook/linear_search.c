// The position of a key, or -1: Θ(n).
int linear_search(const int *a, int n, int key) {
  for (int i = 0; i < n; i++)
    if (a[i] == key)
      return i;
  return -1;
}
