// Floyd's way to build a heap. One element may sink log(n) levels, but most start near the bottom, so all is O(n).
void build_heap(int *a, int n) {
  for (int start = n / 2 - 1; start >= 0; start--) {
    int root = start;
    while (2 * root + 1 < n) {
      int child = 2 * root + 1;
      if (child + 1 < n && a[child] < a[child + 1])
        child++;
      if (a[root] >= a[child])
        break;
      int sunk = a[root];
      a[root] = a[child];
      a[child] = sunk;
      root = child;
    }
  }
}
