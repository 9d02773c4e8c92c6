// Bubble sort: Θ(n^2).
void bubble_sort(int *a, int n) {
  for (int end = n - 1; end > 0; end--)
    for (int i = 0; i < end; i++)
      if (a[i] > a[i + 1]) {
        int greater = a[i];
        a[i] = a[i + 1];
        a[i + 1] = greater;
      }
}
