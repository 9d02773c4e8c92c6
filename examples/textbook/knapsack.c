// The knapsack problem for n items and a capacity, by dynamic programming: Θ(n^2).
void knapsack(const int *weights, const double *values, int n, double *best, int capacity) {
  for (int i = 0; i < n; i++)
    for (int room = capacity; room >= 0; room--)
      if (weights[i] <= room && best[room - weights[i]] + values[i] > best[room])
        best[room] = best[room - weights[i]] + values[i];
}
