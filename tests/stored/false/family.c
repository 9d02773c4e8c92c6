void f(int n, unsigned char c) { while (n > 0) n--; }
