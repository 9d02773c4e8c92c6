// The second loop ends only because the search leaves `stride` positive, whether or not it wrapped.
void search_then_loop(int head, int tail, int n, int x) {
  if (head < 0 || head >= n || tail < 0 || tail >= n)
    return;
  int stride = tail - head + 1;
  while (head != tail) {
    if (head < n - 1) {
      head++;
    } else {
      head = 0;
      stride = 1;
    }
  }
  while (x > 0)
    x -= stride;
}
