// Reversing an array in place: Θ(n).
void reverse(int *a, int n) {
  for (int i = 0, j = n - 1; i < j; i++, j--) {
    int first = a[i];
    a[i] = a[j];
    a[j] = first;
  }
}
