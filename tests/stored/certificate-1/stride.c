// It ends only if the step is positive.
void stride(int n, int step) {
  for (int i = 0; i < n; i += step) {
  }
}
