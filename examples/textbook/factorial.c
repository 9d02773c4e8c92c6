// The factorial, by recursion: Θ(n).
double factorial(int n) {
  return n <= 1 ? 1 : n * factorial(n - 1);
}
