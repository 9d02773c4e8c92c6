// Merging two sorted arrays: Θ(n).
void merge(const int *a, int n, const int *b, int m, int *out) {
  int i = 0, j = 0;
  while (i < n && j < m)
    *out++ = a[i] <= b[j] ? a[i++] : b[j++];
  while (i < n)
    *out++ = a[i++];
  while (j < m)
    *out++ = b[j++];
}
