// Whether no two elements are equal: Θ(n^2).
int all_distinct(const int *a, int n) {
  for (int i = 0; i < n; i++)
    for (int j = i + 1; j < n; j++)
      if (a[i] == a[j])
        return 0;
  return 1;
}
