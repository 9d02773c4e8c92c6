// Sorting by counting the elements that come before each: Θ(n^2).
void rank_sort(const int *a, int *sorted, int n) {
  for (int i = 0; i < n; i++) {
    int rank = 0;
    for (int j = 0; j < n; j++)
      rank += a[j] < a[i] || (a[j] == a[i] && j < i);
    sorted[rank] = a[i];
  }
}
