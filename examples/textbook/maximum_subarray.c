// The greatest sum of neighbours, by Kadane's algorithm: Θ(n).
double maximum_subarray(const double *a, int n) {
  double best = 0, ending = 0;
  for (int i = 0; i < n; i++) {
    ending = ending > 0 ? ending + a[i] : a[i];
    best = ending > best ? ending : best;
  }
  return best;
}
