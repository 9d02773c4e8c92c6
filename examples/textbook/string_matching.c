// Naive matching of a pattern of length m in a text of length n: Θ(n^2).
int match(const int *text, int n, const int *pattern, int m) {
  int count = 0;
  for (int start = 0; start + m <= n; start++) {
    int i = 0;
    while (i < m && text[start + i] == pattern[i])
      i++;
    count += i == m;
  }
  return count;
}
