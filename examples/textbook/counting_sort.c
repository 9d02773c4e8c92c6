// Counting sort of keys from 0 to k - 1, with counts that start at 0: Θ(n).
void counting_sort(const int *a, int *sorted, int *counts, int n, int k) {
  for (int i = 0; i < n; i++)
    counts[a[i]]++;
  for (int key = 1; key < k; key++)
    counts[key] += counts[key - 1];
  for (int i = n - 1; i >= 0; i--)
    sorted[--counts[a[i]]] = a[i];
}
