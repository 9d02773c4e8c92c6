// Prefix sums by doubling the distance, after Hillis and Steele: Θ(n log n).
void prefix_sums(double *a, int n) {
  for (int distance = 1; distance < n; distance *= 2)
    for (int i = n - 1; i >= 0; i--)
      a[i] += i >= distance ? a[i - distance] : 0;
}
