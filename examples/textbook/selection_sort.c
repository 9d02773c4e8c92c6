// Selection sort: Θ(n^2).
void selection_sort(int *a, int n) {
  for (int i = 0; i < n - 1; i++) {
    int least = i;
    for (int j = i + 1; j < n; j++)
      if (a[j] < a[least])
        least = j;
    int first = a[i];
    a[i] = a[least];
    a[least] = first;
  }
}
