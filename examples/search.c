// Walks a circular queue of n slots from its head to its tail. It wraps at most once.
void search(int head, int tail, int n) {
  if (head < 0 || head >= n || tail < 0 || tail >= n)
    return;
  while (head != tail)
    head = head < n - 1 ? head + 1 : 0;
}
