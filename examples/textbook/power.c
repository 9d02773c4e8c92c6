// Exponentiation by squaring: Θ(log n).
double power(double base, int n) {
  double result = 1;
  for (; n > 0; n /= 2) {
    if (n % 2 == 1)
      result *= base;
    base *= base;
  }
  return result;
}
