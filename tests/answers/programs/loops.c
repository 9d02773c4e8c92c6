// Loops over integers.
int input(void);

void stride(int n) { for (int i = 0; i < n; i += 3) {} }
void meet(int low, int high) { while (low < high) if (input()) low++; else high--; }
void tetrahedron(int n) { for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) for (int k = 0; k < j; k++) {} }
void band(int n) { for (int i = 0; i < n; i++) for (int j = i; j < i + 4 && j < n; j++) {} }
void digits(unsigned n) { do n /= 10; while (n); }
void doubling(int n) { for (int width = 1; width < n; width *= 2) for (int i = 0; i < n; i++) {} }
void trial_division(int n) { for (int d = 2; d * d <= n; d++) {} }
void sieve(int n) { for (int p = 2; p < n; p++) for (int k = 2 * p; k < n; k += p) {} }
void stack(int n) { for (int depth = 0; n > 0; n--) if (input()) depth++; else while (depth > 0) depth--; }
void up_then_down(int n) { for (int i = 0, up = 1; i >= 0; i += up ? 1 : -1) if (i >= n) up = 0; }
void bisect(int low, int high) { while (low < high) { int middle = low + (high - low) / 2; if (input()) high = middle; else low = middle + 1; } }
void bits(unsigned word) { while (word) word &= word - 1; }
void narrow_counter(int n) { for (unsigned char i = 0; i < n; i++) {} }
void wait_for_zero(int n) { while (n != 0) n -= 2; }
void polling(void) { while (input()) {} }
int factorial(int n) { return n <= 1 ? 1 : n * factorial(n - 1); }
void halves(int n) { if (n > 1) { halves(n / 2); halves(n - n / 2); } }
void towers(int n) { if (n > 0) { towers(n - 1); towers(n - 1); } }
